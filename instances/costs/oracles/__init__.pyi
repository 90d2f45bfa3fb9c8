from .answer import Best as Best
from .dispatch import Plan as Plan
