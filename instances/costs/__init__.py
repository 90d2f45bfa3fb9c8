"""Curves and set functions. One that an instance does not use is never loaded."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
