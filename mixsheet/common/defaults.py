"""Defaults that the command line must show without loading a solver."""

SOLVERS = ("cbc", "highs")
TIME_LIMIT = 60.0  # seconds, for whole-number problems and simulations
GAP = 1e-4
TRIALS = 2000
SAMPLES = ("bakery", "furniture", "supermarket", "seasonal", "motta", "motta-one-limit")
