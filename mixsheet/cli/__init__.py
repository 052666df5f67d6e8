"""The `mixsheet` command."""

from mixsheet.cli.command import main, run

__all__ = ["main", "run"]
