from certify.studies.smoothness.levels import of_class, of_instance
from certify.studies.smoothness.result import Smoothness

__all__ = ["Smoothness", "of_class", "of_instance"]
