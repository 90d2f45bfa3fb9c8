from .network import network_picture as network_picture
from .schedule import schedule_picture as schedule_picture
