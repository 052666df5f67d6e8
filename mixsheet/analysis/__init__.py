"""Plain arithmetic on a plan. Nothing here calls a solver."""
