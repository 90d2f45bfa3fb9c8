"""The configuration of least slack at given prices. Each method is loaded when it is needed."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
