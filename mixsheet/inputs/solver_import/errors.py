"""Why a Solver model cannot be imported."""

from collections.abc import Iterator
from contextlib import contextmanager

from mixsheet.i18n import _
from mixsheet.messages import Cell, Code, InputError, refusal


class UnsupportedFormula(Exception):
    """A formula that cannot be followed exactly. The text says why, and `refusing_at` adds where."""


def cannot_import(cell: Cell, reason: str) -> InputError:
    """The error that refuses a model. `reason` is a translated clause, such as "it minimises this cell"."""
    return refusal(Code.CANNOT_IMPORT, cell, _("The model cannot be imported: {reason}.", reason=reason))


@contextmanager
def refusing_at(cell: Cell) -> Iterator[None]:
    """Turn an UnsupportedFormula into an error at this cell."""
    try:
        yield
    except UnsupportedFormula as reason:
        raise cannot_import(cell, str(reason)) from None


def unreadable_formula() -> UnsupportedFormula:
    """For a formula with a fault of syntax, or one that fails when it is calculated."""
    return UnsupportedFormula(_("its formula cannot be read"))


def not_linear(operation: str) -> UnsupportedFormula:
    """For a function or an operator that is applied to a decision cell, and gives no straight line in it."""
    return UnsupportedFormula(
        _("it applies {operation} to a decision cell, so the model is not linear", operation=operation)
    )


def cannot_follow(operation: str) -> UnsupportedFormula:
    """For a function or an operator that the import does not know."""
    return UnsupportedFormula(
        _("it uses {operation}, which mixsheet cannot follow; put that part in a cell of its own", operation=operation)
    )
