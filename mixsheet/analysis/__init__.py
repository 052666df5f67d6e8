"""What a plan means: its break-even, its rivals, what its limits are worth, or why there is none."""
