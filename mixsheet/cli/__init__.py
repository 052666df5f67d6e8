"""The `mixsheet` command."""

from mixsheet.cli.program import main, run

__all__ = ["main", "run"]
