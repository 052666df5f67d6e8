"""What a cell may not hold: an error value, or a kind of unit that its column has no use for."""

import re

from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import Fault, Unreadable
from mixsheet.inputs.text.names import fold, text_of
from mixsheet.inputs.units.unit import Unit
from mixsheet.inputs.units.vocabulary import Dimension
from mixsheet.inputs.units.wording import cannot_read
from mixsheet.messages import Code
from mixsheet.problem.schema import PRICE_LIMITS, Column, Kind

# Error values as a CSV file, or a pasted copy, holds them.
ERROR_TEXTS = {"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#N/D", "#VALOR!", "#NOME?"}

# A unit of Margin whose percentage is not the share of Price.
_OTHER_MARGIN = re.compile(
    r"(?:on|of|over) cost|mark-? ?up|(?:do|sobre o?) ?custo"  # a share of the cost
    r"|(?<!\d{3})\d ?%"  # a remark, as in "after 5% fee"; but the 7 of "2027 %" belongs to a year
)
# A Margin may be a share of Price, and a price limit a change from it. The Units of a mix are only proportions.
_MAY_BE_SHARES = ("margin", *PRICE_LIMITS, "units")


def refuse_error_value(value: object) -> None:
    """Raises Unreadable if the cell shows an error, or holds a formula that was never calculated."""
    if isinstance(value, Fault) and not value.error:
        text = _(
            "This formula was never calculated. Open the workbook in Excel or LibreOffice, recalculate, and save it."
        )
        raise Unreadable(Code.NOT_CALCULATED, text)
    if isinstance(value, Fault) or (isinstance(value, str) and value in ERROR_TEXTS):
        text = _("This cell shows the error {error}. Mend its formula, or type the value.", error=text_of(value))
        raise Unreadable(Code.ERROR_VALUE, text)


def refusal_of_unit(unit: Unit, column: Column) -> Unreadable | None:
    """Why the column cannot hold numbers in this unit, such as money where units belong; None if it can."""
    if column.kind == Kind.RATE and _is_amount_of_money(unit):
        text = _("{column} is a percentage, but this is an amount of money.", column=column.label)
        if column.key == "commission":
            text += " " + _("For money per unit, head the column like “Cost: Commission”.")
        return Unreadable(Code.PERCENT, text)
    if column.key == "margin" and _OTHER_MARGIN.search(fold(unit.text)):
        return cannot_read(unit.text)
    if unit.currency and column.kind == Kind.UNITS:
        text = _(
            "{column} counts units, but this is money. Divide by the price, and remove the currency.",
            column=column.label,
        )
        return Unreadable(Code.MONEY_FOR_UNITS, text)
    if "%" in unit.text and column.kind in (Kind.MONEY, Kind.UNITS) and column.key not in _MAY_BE_SHARES:
        return Unreadable(Code.PERCENT, not_a_percentage(column))
    return None


def _is_amount_of_money(unit: Unit) -> bool:
    """A commission in "$" is money, and so is one "per unit"."""
    return bool(unit.currency) or any(divisor.dimension == Dimension.COUNT for divisor in unit.per)


def not_a_percentage(column: Column) -> str:
    """The message for a percentage in a column of plain amounts."""
    if column.key == "cost_to_serve":
        return _("Cost to serve is money for each unit. Type a share of the price under Cost % of price.")
    return _(
        "{column} cannot be a percentage. Type the amount itself, and set the cell's format to Number.",
        column=column.label,
    )


def not_negative(column: Column, value: float) -> str:
    """The message for a negative number in a column that allows none."""
    if column.key == "price":
        # Without its sign, a fee for disposal would be read as income.
        return _(
            "Price cannot be negative, but is {value}. If it costs money to be rid of, add that to the Variable cost "
            "of what gives it off. Otherwise remove the sign.",
            value=exact(value),
        )
    return _("{column} cannot be negative, but is {value}. Remove the sign.", column=column.label, value=exact(value))
