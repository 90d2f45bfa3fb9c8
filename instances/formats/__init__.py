"""One reader for each file format. What explains a fault is loaded only when there is one."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
