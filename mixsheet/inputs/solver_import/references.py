"""The cells that a formula refers to, by address or by a defined name."""

import re
from typing import Any, NamedTuple

import numpy as np
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import range_boundaries

from mixsheet.i18n import _
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.errors import UnsupportedFormula, unreadable_formula
from mixsheet.messages import Cell, address

MAX_RANGE_CELLS = 200_000

# Whatever else a reference holds is a defined name.
_ADDRESS = re.compile(
    r"""
      \$?[A-Z]{1,3}\$?\d+ (:\$?[A-Z]{1,3}\$?\d+)?   # cells: B3 or $B$3:$C$5
    | \$?[A-Z]{1,3} : \$?[A-Z]{1,3}                 # whole columns: B:C
    | \$?\d+ : \$?\d+                               # whole rows: 3:5
    """,
    re.VERBOSE,
)
# These work out which cells they read only when they are calculated.
_INDIRECT_FUNCTIONS = ("INDIRECT", "OFFSET")


class Place(NamedTuple):
    """A cell of the workbook. Rows and columns count from 1, as they do in openpyxl."""

    sheet: str
    row: int
    column: int

    @property
    def cell(self) -> Cell:
        """The place as a message names it."""
        return Cell(self.sheet, address(self.row - 1, self.column - 1))

    def shifted(self, down: int = 0, right: int = 0) -> "Place":
        """Another place on this sheet. Negative steps go up and to the left."""
        return Place(self.sheet, self.row + down, self.column + right)


class FormulaText(NamedTuple):
    """The text of a formula, and the sheet that its references mean when they name none."""

    text: str
    sheet: str


class _Reference(NamedTuple):
    sheet: str
    target: str  # an address or a defined name


def tokens_of(formula: str) -> list[Token]:
    """A formula cut into its operands, operators and brackets, without its spaces. The leading = may be left out."""
    try:
        tokens = Tokenizer("=" + formula.removeprefix("=")).items
    except (TokenizerError, IndexError) as error:
        raise unreadable_formula() from error
    return [token for token in tokens if token.type != Token.WSPACE]


def function_name(token: Token) -> str:
    """The SUM of the token that opens a call, which is SUM( with its bracket."""
    return token.value[:-1]


def _not_a_range(reference: str) -> UnsupportedFormula:
    return UnsupportedFormula(
        _("it refers to “{reference}”, which is not a range of this workbook", reference=reference)
    )


class References:
    """Resolves references in one openpyxl workbook. `sheet` is always the sheet on which a reference is written."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._titles = {sheet.title.casefold(): sheet.title for sheet in book.worksheets}
        self._last_cells = {
            sheet.title: Place(sheet.title, sheet.max_row, sheet.max_column) for sheet in book.worksheets
        }

    def definition(self, reference: str, sheet: str) -> FormulaText | None:
        """What a defined name stands for. None if the reference is an address, or a name that is not defined."""
        home, target = self._split(reference, sheet)
        if _ADDRESS.fullmatch(target.upper()):
            return None
        text = self._look_up(target, home)
        if text is None:
            return None
        return FormulaText(text, home)

    def area(self, reference: str, sheet: str) -> Objects:
        """The places of one range or named range, as an array of the same shape."""
        definition = self.definition(reference, sheet)
        if definition is not None:
            return self.area(definition.text, definition.sheet)
        home, target = self._split(reference, sheet)
        if not _ADDRESS.fullmatch(target.upper()):
            raise _not_a_range(reference)

        left, top, right, bottom = range_boundaries(target.upper())
        # Whole columns have no top or bottom, and whole rows no left or right.
        last = self._last_cells[home]
        rows = range(top or 1, (bottom or last.row) + 1)
        columns = range(left or 1, (right or last.column) + 1)
        if len(rows) * len(columns) > MAX_RANGE_CELLS:
            raise UnsupportedFormula(_("the range {reference} is too large to follow", reference=reference))
        places = (Place(home, row, column) for row in rows for column in columns)
        return np.fromiter(places, dtype=object).reshape(len(rows), len(columns))

    def areas(self, references: str, sheet: str) -> list[Objects]:
        """The areas in a list such as "B3:C3,Stock". A name in it may stand for another such list."""
        parts = [token.value for token in tokens_of(references) if token.type == Token.OPERAND]
        split_parts = [self._split(part, sheet) for part in parts]
        areas = []
        for part, (home, target) in zip(parts, split_parts):
            named_list = None
            if not _ADDRESS.fullmatch(target):  # Solver writes addresses in capitals
                named_list = self._look_up(target, home)
            if named_list:
                areas += self.areas(named_list, sheet)
            else:
                areas.append(self.area(part, sheet))
        return areas

    def precedents(self, formula: FormulaText) -> list[Place]:
        """The cells that a formula reads, directly or through a defined name."""
        places: list[Place] = []
        for token in tokens_of(formula.text):
            if token.type == Token.FUNC and function_name(token).upper() in _INDIRECT_FUNCTIONS:
                raise UnsupportedFormula(
                    _("it uses {function}, whose cells cannot be told from the formula", function=function_name(token))
                )
            if token.subtype != Token.RANGE:
                continue
            definition = self.definition(token.value, formula.sheet)
            if definition is None:
                places.extend(self.area(token.value, formula.sheet).ravel())
            else:
                places.extend(self.precedents(definition))
        return places

    def _split(self, reference: str, sheet: str) -> _Reference:
        """Split 'Bob''s plan'!B3 into the sheet, by its title in the workbook, and B3."""
        title, _mark, target = reference.rpartition("!")
        if title.startswith("'"):
            title = title[1:-1].replace("''", "'")
        elif not title:
            title = sheet
        if title.casefold() not in self._titles or "#REF" in reference:
            raise _not_a_range(reference)
        return _Reference(self._titles[title.casefold()], target)

    def _look_up(self, name: str, sheet: str) -> str | None:
        """The text of a defined name. The sheet's own names hide those of the workbook."""
        for scope in (self._book[sheet], self._book):
            for defined_name, definition in scope.defined_names.items():
                if defined_name.casefold() == name.casefold():
                    return str(definition.attr_text)
        return None
