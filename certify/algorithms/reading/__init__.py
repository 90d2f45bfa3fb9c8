"""Read a familiar problem from the structure of an online LP, whatever its names."""
