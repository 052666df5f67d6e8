"""Follows a workbook's formulas from any cell back to the decision cells. No macro is run and nothing is sampled."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula

from mixsheet.i18n import _
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.errors import UnsupportedFormula, cannot_import, refusing_at, unreadable_formula
from mixsheet.inputs.solver_import.evaluator import Evaluator
from mixsheet.inputs.solver_import.linear import Linear
from mixsheet.inputs.solver_import.references import FormulaText, Place, References
from mixsheet.messages import InputError

# #DIV/0!, #NAME? or #N/A
_ERROR_VALUE = re.compile(r"#[A-Z/0]+[!?A]")


class _CellFormula(NamedTuple):
    formula: FormulaText | None  # None in a data table, whose cells have no formula to follow
    array_corner: Place | None = None  # the first cell of the array formula that this cell is a part of


class FormulaTracer:
    """Gives the value of any cell as a linear expression in the decision cells.

    `formula_book` and `value_book` are the same workbook, loaded by openpyxl both ways. `trust_saved` says whether
    the values in the file were really calculated. `decisions` must be set before any cell is followed.
    """

    def __init__(self, formula_book: Any, value_book: Any, trust_saved: bool) -> None:
        self.trust_saved = trust_saved
        self.saved = _contents(value_book)
        self.references = References(formula_book)
        self.decisions: dict[Place, int] = {}  # the index of each decision cell
        self._formulas = _formulas_in(formula_book, self.references)
        self._depends: dict[Place, bool] = {}
        self._values: dict[Place, object] = {}
        self._being_calculated: set[Place] = set()

    @property
    def visited(self) -> set[Place]:
        """The cells that have been followed so far, and all those behind them."""
        return set(self._depends)

    def evaluate(self, formula: FormulaText) -> Objects:
        """The result of a formula that stands in no cell, such as the right side of a constraint."""
        return Evaluator(formula, self.references, self.value).evaluate()

    def value(self, place: Place) -> object:
        """A Linear if the cell moves with a decision. Otherwise it may also be a number, a text or None."""
        if place in self.decisions:
            return Linear(0.0, {self.decisions[place]: 1.0})
        # What no decision can move keeps the value that Excel saved, whatever its functions.
        if not self._depends_on_decisions(place) and self._has_saved_value(place):
            return self._saved_value(place)
        if place in self._values:
            return self._values[place]
        if place in self._being_calculated:
            raise cannot_import(place.cell, _("it is part of a circular reference"))

        formula, array_corner = self._formulas[place]
        assert formula is not None, "a data table is refused when its dependence is looked at"
        self._being_calculated.add(place)
        with _refusing_failed_formula(place):
            evaluator = Evaluator(formula, self.references, self.value)
            if array_corner is None:
                value = evaluator.evaluate(here=place).item()
            else:
                value = _element(evaluator.evaluate(), place, array_corner)
        self._being_calculated.remove(place)
        self._values[place] = value
        return value

    def _depends_on_decisions(self, place: Place) -> bool:
        """Whether a decision cell stands anywhere behind this cell."""
        if place in self.decisions or place not in self._formulas:
            self._depends[place] = place in self.decisions
        elif place not in self._depends:
            self._depends[place] = True  # a circle counts as dependent, and `value` refuses it
            # Every precedent is looked at, even after the first that depends, so that `visited` has them all.
            answers = list(map(self._depends_on_decisions, self._precedents(place)))
            self._depends[place] = any(answers)
        return self._depends[place]

    def _precedents(self, place: Place) -> list[Place]:
        formula = self._formulas[place].formula
        if formula is None:
            raise cannot_import(place.cell, _("it is part of a data table"))
        with refusing_at(place.cell):
            return self.references.precedents(formula)

    def _has_saved_value(self, place: Place) -> bool:
        """Whether the file holds the cell's true value: it is typed or blank, or it was calculated."""
        if place not in self._formulas:
            return True
        return self.trust_saved and place in self.saved

    def _saved_value(self, place: Place) -> object:
        saved = self.saved.get(place)
        if isinstance(saved, str) and _ERROR_VALUE.fullmatch(saved):
            raise cannot_import(place.cell, _("it shows the error {error}", error=saved))
        return saved


@contextmanager
def _refusing_failed_formula(place: Place) -> Iterator[None]:
    """Refuse the model at this cell if its formula fails, as by dividing by zero or by lacking an argument."""
    try:
        yield
    except InputError:  # a cell further back is at fault
        raise
    except UnsupportedFormula as reason:
        raise cannot_import(place.cell, str(reason)) from None
    except (ArithmeticError, ValueError, TypeError, IndexError):
        raise cannot_import(place.cell, str(unreadable_formula())) from None


def _element(result: Objects, place: Place, array_corner: Place) -> object:
    """The part of an array formula's result that shows in one of its cells. A single value shows in them all."""
    if result.size <= 1:
        return result.item()
    return result[place.row - array_corner.row, place.column - array_corner.column]


def _contents(book: Any) -> dict[Place, Any]:
    """What each filled cell of an openpyxl workbook holds."""
    contents = {}
    for sheet in book.worksheets:
        # The public `iter_rows` would create every empty cell up to the furthest one.
        for (row, column), cell in sheet._cells.items():
            if cell.value is not None:
                contents[Place(sheet.title, row, column)] = cell.value
    return contents


def _formulas_in(book: Any, references: References) -> dict[Place, _CellFormula]:
    formulas = {}
    for place, content in _contents(book).items():
        if isinstance(content, ArrayFormula | DataTableFormula):
            formula = None
            if isinstance(content, ArrayFormula) and content.text is not None:
                formula = FormulaText(content.text, place.sheet)
            # Only its first cell holds the formula; the others would pass for constants.
            for member in references.area(content.ref, place.sheet).ravel():
                formulas[member] = _CellFormula(formula, array_corner=place)
        elif book[place.sheet].cell(place.row, place.column).data_type == "f":
            formulas[place] = _CellFormula(FormulaText(content, place.sheet))
    return formulas
