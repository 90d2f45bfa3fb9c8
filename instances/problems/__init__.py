"""The problems: each one's data, its arrivals, its solution and its dual."""
