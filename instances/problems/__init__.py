"""The problems: each one's data, its arrivals, its solution and its dual."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
