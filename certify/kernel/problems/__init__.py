"""Each problem's constraints, and the JSON of its solutions and duals."""
