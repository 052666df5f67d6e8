"""Calculates one formula, by precedence climbing over openpyxl's tokens.

A cell's value is asked for from within the formula that reads it. Each method between `evaluate` and `_range` therefore
takes a frame of Python's stack for every cell in a chain of formulas, and another would shorten the longest chain
that can be followed.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from openpyxl.formula.tokenizer import Token

from mixsheet.inputs.cells import Objects
from mixsheet.inputs.solver_import.errors import cannot_follow, not_linear, unreadable_formula
from mixsheet.inputs.solver_import.linear import has_decisions
from mixsheet.inputs.solver_import.operations import FUNCTIONS, OPERATORS, Precedence, block, operate
from mixsheet.inputs.solver_import.references import FormulaText, Place, References, function_name, tokens_of


class Evaluator:
    """One pass over one formula. `value_of` gives the value of any cell that it reads.

    The methods take `here`, the cell that holds the formula, for Excel's implicit intersection: outside any function,
    a range means its one cell in the row or the column of `here`. With None, a range means all its cells.
    """

    def __init__(self, formula: FormulaText, references: References, value_of: Callable[[Place], object]) -> None:
        self._tokens = deque(tokens_of(formula.text))
        self._sheet = formula.sheet
        self._references = references
        self._value_of = value_of

    def evaluate(self, here: Place | None = None) -> Objects:
        """The formula's result, as a block."""
        result = self._expression(here, Precedence.LOWEST)
        if self._tokens:
            raise unreadable_formula()
        return result

    def _expression(self, here: Place | None, tighter_than: Precedence) -> Objects:
        """An operand, with the operators after it as long as they bind tighter than the one that stands before it."""
        result = self._operand(here)
        while self._tokens and self._tokens[0].type in (Token.OP_IN, Token.OP_POST):
            symbol = self._tokens[0].value
            if symbol == "%":
                self._tokens.popleft()
                result = operate("*", result, block(0.01))
                continue
            if symbol not in OPERATORS:
                raise cannot_follow(symbol)
            precedence = OPERATORS[symbol].precedence
            if precedence <= tighter_than:
                break
            self._tokens.popleft()
            right = self._expression(here, precedence)
            result = operate(symbol, result, right)
        return result

    def _operand(self, here: Place | None) -> Objects:
        """A signed value, a bracket, a call, a range or a literal."""
        token = self._tokens.popleft()
        if token.type == Token.OP_PRE:
            operand = self._expression(here, Precedence.SIGN)
            if token.value == "-":
                return operate("*", operand, block(-1.0))
            return operand
        if token.type == Token.PAREN:
            inner = self._expression(here, Precedence.LOWEST)
            self._tokens.popleft()  # the closing bracket
            return inner
        if token.type == Token.FUNC:
            # Files put _xlfn. before the functions that are newer than the format.
            name = function_name(token).upper().removeprefix("_XLFN.")
            return _call(name, self._arguments())
        if token.subtype == Token.RANGE:
            return self._range(token.value, here)
        return block(_literal(token))

    def _arguments(self) -> list[Objects]:
        """The arguments of a call, up to and with its closing bracket."""
        arguments = []
        while not _closes_call(self._tokens[0]):
            if self._tokens[0].type == Token.SEP:
                self._tokens.popleft()
            arguments.append(self._expression(None, Precedence.LOWEST))
        self._tokens.popleft()
        return arguments

    def _range(self, reference: str, here: Place | None) -> Objects:
        """The values of a range, or the result of the formula that a defined name stands for."""
        definition = self._references.definition(reference, self._sheet)
        if definition is not None:
            return Evaluator(definition, self._references, self._value_of).evaluate(here)
        places = self._references.area(reference, self._sheet)
        if here is not None:
            places = _implicit_intersection(places, here)
        values = np.fromiter(map(self._value_of, places.ravel()), dtype=object)
        return values.reshape(places.shape)


def _closes_call(token: Token) -> bool:
    return token.type == Token.FUNC and token.subtype == Token.CLOSE


def _literal(token: Token) -> float | str | bool:
    if token.subtype == Token.NUMBER:
        return float(token.value)
    if token.subtype == Token.TEXT:
        inside_quotes = token.value[1:-1]
        return inside_quotes.replace('""', '"')
    if token.subtype == Token.LOGICAL:
        return token.value.upper() == "TRUE"
    raise cannot_follow(token.value)


def _call(name: str, arguments: list[Objects]) -> Objects:
    """The result of a function. An unknown one is refused, as not linear if a decision cell goes into it."""
    if name not in FUNCTIONS:
        for cells in arguments:
            if any(has_decisions(value) for value in cells.ravel()):
                raise not_linear(name)
        raise cannot_follow(name)
    result = FUNCTIONS[name](*arguments)
    if isinstance(result, np.ndarray):
        return result
    return block(result)


def _implicit_intersection(places: Objects, here: Place) -> Objects:
    """The part of a range that is level with `here`: in the cell D6, B5:B7 means B6."""
    height, width = places.shape
    if height > 1:
        in_same_row = [place.row == here.row for place in places[:, 0]]
        places = places[in_same_row]
    if width > 1:
        in_same_column = [place.column == here.column for place in places[0]]
        places = places[:, in_same_column]
    return places
