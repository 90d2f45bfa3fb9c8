"""What is asked: the three problems, their costs, and the files that hold them."""

import lazy_loader as lazy

__getattr__, __dir__, __all__ = lazy.attach_stub(__name__, __file__)
