"""Greedy's largest ratio over all allocations of a size: docs/worst-case.md has the method."""
