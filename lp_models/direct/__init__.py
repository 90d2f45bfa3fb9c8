"""An online LP, solved as it stands: its relaxation, its prefixes and its integer optimum."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
