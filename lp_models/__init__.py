"""The linear programs of an instance: to write out, to hand to PuLP, or to compare."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
