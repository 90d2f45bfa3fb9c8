"""A proof on every instance of a family."""
