"""Follows a workbook's formulas from any cell back to the decision cells. No macro is run and nothing is sampled."""

import re
from collections import deque
from typing import Any, NamedTuple

import numpy as np
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet.formula import ArrayFormula, DataTableFormula

from mixsheet.i18n import _
from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.linear import FUNCTIONS, OPERATORS, Linear, UnsupportedFormula, block, operate
from mixsheet.messages import Cell, Code, InputError, address, refusal

MAX_CELLS = 200_000
_AREA = re.compile(r"\$?[A-Z]{1,3}\$?\d+(:\$?[A-Z]{1,3}\$?\d+)?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+")


class Place(NamedTuple):
    sheet: str
    row: int  # from 1, as openpyxl counts
    column: int

    @property
    def cell(self) -> Cell:
        return Cell(self.sheet, address(self.row - 1, self.column - 1))


def cannot_import(cell: Cell, reason: str) -> InputError:
    return refusal(Code.CANNOT_IMPORT, cell, _("The model cannot be imported: {}.", reason))


def _tokens(formula: str) -> list[Token]:
    try:
        return [token for token in Tokenizer("=" + formula.removeprefix("=")).items if token.type != Token.WSPACE]
    except (TokenizerError, IndexError) as error:
        raise UnsupportedFormula(_("its formula cannot be read")) from error


def _contents(book: Any) -> dict[Place, Any]:
    return {
        Place(sheet.title, *key): cell.value
        for sheet in book.worksheets
        for key, cell in sheet._cells.items()
        if cell.value is not None
    }


class Tracer:
    def __init__(self, formulas: Any, values: Any, trust_saved: bool) -> None:
        """`formulas` and `values` are the same workbook, loaded both ways."""
        self._book, self.trust_saved = formulas, trust_saved
        self.saved, self.decisions = _contents(values), dict[Place, int]()
        self._formulas: dict[Place, tuple[Any, Place | None]] = {}
        self._last: dict[str, tuple[int, int]] = {
            sheet.title: (sheet.max_row, sheet.max_column) for sheet in formulas.worksheets
        }
        self._titles = {title.casefold(): title for title in self._last}
        for place, content in _contents(formulas).items():
            if isinstance(content, ArrayFormula | DataTableFormula):
                # Only its first cell holds the formula; the others would pass for constants.
                self._formulas |= dict.fromkeys(
                    self.area(content.ref, place.sheet).ravel(), (getattr(content, "text", None), place)
                )
            elif formulas[place.sheet].cell(place.row, place.column).data_type == "f":
                self._formulas[place] = content, None
        self._values: dict[Place, object] = {}
        self._depends: dict[Place, bool] = {}

    def is_formula(self, place: Place) -> bool:
        return place in self._formulas

    def named(self, name: str, sheet: str) -> str | None:
        for names in (self._book[sheet].defined_names, self._book.defined_names):
            for own, defined in names.items():
                if own.casefold() == name.casefold():
                    return str(defined.attr_text)
        return None

    def _split(self, reference: str, sheet: str) -> tuple[str, str]:
        title, _mark, rest = reference.rpartition("!")
        title = title[1:-1].replace("''", "'") if title.startswith("'") else title or sheet
        if title.casefold() not in self._titles or "#REF" in reference:
            raise UnsupportedFormula(_("it refers to “{}”, which is not a range of this workbook", reference))
        return self._titles[title.casefold()], rest

    def area(self, reference: str, sheet: str) -> Objects:
        """The places of one range or named range."""
        sheet, rest = self._split(reference, sheet)
        if not _AREA.fullmatch(rest.upper()):
            if (meaning := self.named(rest, sheet)) is None:
                raise UnsupportedFormula(_("it refers to “{}”, which is not a range of this workbook", reference))
            return self.area(meaning, sheet)
        left, top, right, bottom = range_boundaries(rest.upper())
        rows, columns = (
            range(top or 1, (bottom or self._last[sheet][0]) + 1),
            range(left or 1, (right or self._last[sheet][1]) + 1),
        )
        if len(rows) * len(columns) > MAX_CELLS:
            raise UnsupportedFormula(_("the range {} is too large to follow", reference))
        places = (Place(sheet, row, column) for row in rows for column in columns)
        return np.fromiter(places, dtype=object).reshape(len(rows), len(columns))

    def areas(self, references: str, sheet: str) -> list[Objects]:
        parts = [token.value for token in _tokens(references) if token.type == Token.OPERAND]
        meanings = [
            None if _AREA.fullmatch(self._split(part, sheet)[1]) else self.named(*self._split(part, sheet)[::-1])
            for part in parts
        ]
        return [
            area
            for part, meaning in zip(parts, meanings)
            for area in (self.areas(meaning, sheet) if meaning else [self.area(part, sheet)])
        ]

    def precedents(self, formula: str, sheet: str) -> list[Place]:
        places: list[Place] = []
        for token in _tokens(formula):
            if token.type == Token.FUNC and token.value.upper() in ("INDIRECT(", "OFFSET("):
                raise UnsupportedFormula(_("it uses {}, whose cells cannot be told from the formula", token.value[:-1]))
            if token.subtype == Token.RANGE:
                home, rest = self._split(token.value, sheet)
                meaning = None if _AREA.fullmatch(rest.upper()) else self.named(rest, home)
                places += self.precedents(meaning, home) if meaning else list(self.area(token.value, sheet).ravel())
        return places

    def depends(self, place: Place) -> bool:
        """Whether a decision cell stands anywhere behind this cell."""
        if place in self.decisions or place not in self._formulas:
            self._depends[place] = place in self.decisions
        elif place not in self._depends:
            self._depends[place] = True  # a circle counts as dependent, and `value` refuses it
            try:
                if (formula := self._formulas[place][0]) is None:
                    raise UnsupportedFormula(_("it is part of a data table"))
                self._depends[place] = sum(map(self.depends, self.precedents(formula, place.sheet))) > 0
            except UnsupportedFormula as reason:
                raise cannot_import(place.cell, str(reason)) from None
        return self._depends[place]

    @property
    def visited(self) -> set[Place]:
        return set(self._depends)

    def value(self, place: Place) -> object:
        if place in self.decisions:
            return Linear(0.0, {self.decisions[place]: 1.0})
        saved = self.saved.get(place)
        # What no decision can move keeps the value that Excel saved, whatever its functions.
        if not self.depends(place) and (place not in self._formulas or (saved is not None and self.trust_saved)):
            if isinstance(saved, str) and re.fullmatch(r"#[A-Z/0]+[!?A]", saved):
                raise cannot_import(place.cell, _("it shows the error {}", saved))
            return saved
        if place not in self._values:
            self._values[place] = UnsupportedFormula
            formula, corner = self._formulas[place]
            try:
                found = self.evaluate(formula, place.sheet, None if corner else place)
                self._values[place] = (
                    found[place.row - corner.row, place.column - corner.column]
                    if corner and found.size > 1
                    else found.item()
                )
            except InputError:
                raise
            except (UnsupportedFormula, ArithmeticError, ValueError, TypeError, IndexError) as reason:
                raise cannot_import(
                    place.cell,
                    str(reason) if isinstance(reason, UnsupportedFormula) else _("its formula cannot be read"),
                ) from None
        if self._values[place] is UnsupportedFormula:
            raise cannot_import(place.cell, _("it is part of a circular reference"))
        return self._values[place]

    def evaluate(self, formula: str, sheet: str, here: Place | None = None) -> Objects:
        """With `here`, a range outside any function means its cell in that row or column."""
        tokens = deque(_tokens(formula))
        found = self._expression(tokens, sheet, here, 0)
        if tokens:
            raise UnsupportedFormula(_("its formula cannot be read"))
        return found

    def _expression(self, tokens: deque[Token], sheet: str, here: Place | None, binding: int) -> Objects:
        left = self._operand(tokens, sheet, here)
        while tokens and tokens[0].type in (Token.OP_IN, Token.OP_POST):
            sign = tokens[0].value
            if sign == "%":
                tokens.popleft()
                left = operate("*", left, block(0.01))
            elif sign not in OPERATORS:
                raise UnsupportedFormula(
                    _("it uses {}, which mixsheet cannot follow; put that part in a cell of its own", sign)
                )
            elif OPERATORS[sign][0] > binding:
                tokens.popleft()
                left = operate(sign, left, self._expression(tokens, sheet, here, OPERATORS[sign][0]))
            else:
                break
        return left

    def _operand(self, tokens: deque[Token], sheet: str, here: Place | None) -> Objects:
        token = tokens.popleft()
        if token.type == Token.OP_PRE:  # in Excel a sign binds tighter than ^
            operand = self._expression(tokens, sheet, here, 9)
            return operate("*", operand, block(-1.0)) if token.value == "-" else operand
        if token.type == Token.PAREN:
            inner = self._expression(tokens, sheet, here, 0)
            tokens.popleft()
            return inner
        if token.type == Token.FUNC:
            return self._call(token.value[:-1].upper().removeprefix("_XLFN."), tokens, sheet)
        if token.subtype == Token.RANGE:
            return self._range(token.value, sheet, here)
        if token.subtype == Token.NUMBER:
            return block(float(token.value))
        if token.subtype in (Token.TEXT, Token.LOGICAL):
            return block(
                token.value[1:-1].replace('""', '"') if token.subtype == Token.TEXT else token.value.upper() == "TRUE"
            )
        raise UnsupportedFormula(
            _("it uses {}, which mixsheet cannot follow; put that part in a cell of its own", token.value)
        )

    def _call(self, name: str, tokens: deque[Token], sheet: str) -> Objects:
        arguments = []
        while not (tokens[0].type == Token.FUNC and tokens[0].subtype == Token.CLOSE):
            if tokens[0].type == Token.SEP:
                tokens.popleft()
            arguments.append(self._expression(tokens, sheet, None, 0))
        tokens.popleft()
        if name not in FUNCTIONS:
            if any(isinstance(value, Linear) and value.terms for cells in arguments for value in cells.ravel()):
                raise UnsupportedFormula(_("it applies {} to a decision cell, so the model is not linear", name))
            raise UnsupportedFormula(
                _("it uses {}, which mixsheet cannot follow; put that part in a cell of its own", name)
            )
        found = FUNCTIONS[name](*arguments)
        return found if isinstance(found, np.ndarray) else block(found)

    def _range(self, reference: str, sheet: str, here: Place | None) -> Objects:
        home, rest = self._split(reference, sheet)
        if not _AREA.fullmatch(rest.upper()) and (meaning := self.named(rest, home)) is not None:
            return self.evaluate(meaning, home, here)
        places = self.area(reference, sheet)
        if here and places.shape[0] > 1:
            places = places[[place.row == here.row for place in places[:, 0]]]
        if here and places.shape[1] > 1:
            places = places[:, [place.column == here.column for place in places[0]]]
        return np.fromiter(map(self.value, places.ravel()), dtype=object).reshape(places.shape)
