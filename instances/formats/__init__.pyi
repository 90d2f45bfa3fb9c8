from . import arrivals as arrivals
from . import encodings as encodings
from . import json_faults as json_faults
from . import json_text as json_text
from . import live_pulp as live_pulp
