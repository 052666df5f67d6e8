"""Finds the best plan of a network. Nothing else imports a solver."""
