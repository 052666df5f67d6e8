"""What every stage shares: column types, tolerances, defaults and the theme."""
