"""The best ratio of any online algorithm on a family: docs/hardness.md has the method."""
