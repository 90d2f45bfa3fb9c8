"""Integer solutions: a first one, the best by enumeration, and the exact branch and bound."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
