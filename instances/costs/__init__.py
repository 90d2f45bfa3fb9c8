"""Curves and set functions: their values, multilinear extensions and best sets at given prices."""
