from . import counting as counting
from . import many_prices as many_prices
from . import use_pricing as use_pricing
