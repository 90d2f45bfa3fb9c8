"""Integer solutions: a first one, the best by enumeration, and the exact branch and bound."""
