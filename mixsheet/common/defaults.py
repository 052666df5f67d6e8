"""What the command line must know without loading NumPy or a solver."""

SOLVERS = ("cbc", "highs")
TIME_LIMIT = 60.0  # seconds, for whole-number problems and simulations
GAP = 1e-4
TRIALS = 2000
CSV_SUFFIXES = (".csv", ".tsv", ".txt")
SAMPLES = (
    "bakery",
    "furniture",
    "supermarket",
    "seasonal",
    "dairy",
    "machine-shop",
    "cafe",
    "motta",
    "motta-one-limit",
)
