"""Where the parts of a picture go. Each is loaded, with its application, only to be drawn."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
