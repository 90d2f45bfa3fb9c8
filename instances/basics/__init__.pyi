from . import json_numbers as json_numbers
from . import terminal as terminal
