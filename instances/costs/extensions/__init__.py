"""Multilinear extensions, loaded when needed. All but ``exact`` are in floating point."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
