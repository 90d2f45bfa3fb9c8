"""Smoothness constants λ and μ: proved for a class, decided for an instance, fitted to a run.

The modules here know no run. The public names set their answers beside a run's, so they live in
``certify.studies.smoothness`` and are only lent to this package, on first use.
"""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach(
    "certify.studies.smoothness",
    submod_attrs={"levels": ["of_class", "of_instance"], "result": ["Smoothness"]},
)
