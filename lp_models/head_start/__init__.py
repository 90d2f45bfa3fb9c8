"""A quick bound and a decent solution for a large instance, before any long stage begins.

Floats propose the prices and the choices. The bound is then proved, and the solution checked,
exactly.
"""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
