"""Reveal an instance to an algorithm one arrival at a time, and hold it to its decisions."""
