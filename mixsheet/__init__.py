"""The most profitable product mix, from an Excel workbook to a results workbook."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mixsheet.api import from_frames, read, solve, write_report
    from mixsheet.messages import InputError, Message, OutputError, SolverError
    from mixsheet.problem import Problem
    from mixsheet.result import Result

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "Message",
    "OutputError",
    "Problem",
    "Result",
    "SolverError",
    "from_frames",
    "read",
    "solve",
    "write_report",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that --help and --version need not wait for NumPy and pandas.
    if name not in __all__:
        raise AttributeError(f"module 'mixsheet' has no attribute {name!r}")
    home = "api" if name.islower() else name.lower() if name in ("Problem", "Result") else "messages"
    return getattr(import_module(f"mixsheet.{home}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
