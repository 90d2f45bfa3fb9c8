"""Families of instances: what ``--family`` names."""

from certify.studies.families.family import Family
from certify.studies.families.reading import FamilyLike, read_family

__all__ = ["Family", "FamilyLike", "read_family"]
