"""Routing in bulk: arrays and formulas, in place of an object for each demand and link."""
