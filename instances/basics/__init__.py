"""Numbers, errors, the clock, files and plain text. Nothing here knows a problem."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
