"""One ``LinearProgram``, written for solvers, for PuLP, for people and for VIPR."""
