"""The PuLP model, its solvers, and what only a solver can tell: sensitivity and diagnosis."""
