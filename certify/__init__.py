"""Run an online primal-dual algorithm, and judge its proof by computation."""

import lazy_loader

# The public names are in __init__.pyi. Each is imported on first use, so `verify` loads no solver.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
