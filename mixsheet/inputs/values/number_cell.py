"""The number in one cell, whether it holds a number, a time or a text such as "$1,250" or "unlimited"."""

import math
from collections.abc import Callable
from datetime import date, time, timedelta

from mixsheet.i18n import _, exact
from mixsheet.inputs.cells import Measured, Percent, Rise, Unreadable, measured_in
from mixsheet.inputs.text import numbers
from mixsheet.inputs.text.decimal_marks import DecimalMarks
from mixsheet.inputs.text.names import normalise, text_of
from mixsheet.inputs.text.numbers import Typed
from mixsheet.inputs.units.unit import Unit, is_unit, unit_of
from mixsheet.inputs.units.vocabulary import MILLIONS_OF_MONEY
from mixsheet.inputs.values.refusals import not_negative, refusal_of_unit, refuse_error_value
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem.schema import Column, Kind

Where = Callable[[], Cell]  # an address is worked out only when something must be said about it

CLOCK = "h:mm"  # the unit of a cell that holds a time; its number is in hours
MAX_NUMBER = 1e15  # a spreadsheet keeps 15 digits, so a larger number has lost its units
MAX_INTEGER = 10**300  # a Python integer is cut down to this, so that it fits in a float
MAX_QUOTED_LENGTH = 40  # characters of a cell in a message
SECONDS_IN_MINUTE = 60
SECONDS_IN_HOUR = 3600
# A resource may itself be counted in %, so in these columns it is a unit like any other.
_PERCENT_AS_UNIT = ("amount", "capacity")
# In these columns a blank means that the row is not bought, not made in batches or not repriced. Users also say so in
# words.
_MAY_NOT_APPLY = ("buy_price", "multiple", "elasticity", "min_price", "max_price")
_DOES_NOT_APPLY = ("na", "no", "none", "notapplicable", "nao", "nd", "nenhum", "naoseaplica")  # normalised


class NumberCellReader:
    """Reads single cells. The type of what it returns says what was shown: a Percent, a Measured or a plain float."""

    def __init__(self, log: Log, marks: DecimalMarks) -> None:
        self._log = log
        self._marks = marks
        self.own_units: set[str] = set()  # units that the workbook defines, beyond the vocabulary

    def read(self, value: object, column: Column, where: Where, heading: Unit) -> float:
        """The cell's number: NaN if it is blank or refused, and inf for no limit. A refusal is logged."""
        try:
            number = self._parse(value, column, where, heading)
            if isinstance(number, (Measured, Percent)):
                number = _with_checked_unit(number, column)
            if number < 0 and not column.signed:
                raise Unreadable(Code.NEGATIVE, not_negative(column, number))
            if abs(number) > MAX_NUMBER:
                return _as_no_limit(number, value, column)
            return number
        except Unreadable as refusal:
            self._log.error(refusal.code, where(), refusal.text)
            return math.nan

    def _parse(self, value: object, column: Column, where: Where, heading: Unit) -> float:
        """The number in a value of any type. Raises Unreadable if there is none."""
        if value is None:
            return math.nan
        if isinstance(value, float) and not math.isnan(value):
            return value
        if isinstance(value, int) and not isinstance(value, bool):
            return float(min(max(value, -MAX_INTEGER), MAX_INTEGER))
        refuse_error_value(value)
        if isinstance(value, date):
            text = _(
                "This cell holds the date {date}, not a number. Set its format to Number and type the value again.",
                date=text_of(value),
            )
            raise Unreadable(Code.DATE, text)
        if isinstance(value, time | timedelta):
            return self._parse_time(value, where, heading)
        return self._parse_text(text_of(value), column, where, heading)

    def _parse_time(self, value: time | timedelta, where: Where, heading: Unit) -> float:
        """The hours in a cell that the spreadsheet holds as a time."""
        if isinstance(value, time):
            value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
        seconds = round(value.total_seconds(), 3)  # spreadsheets keep milliseconds
        is_whole_minutes = seconds != 0 and seconds % SECONDS_IN_MINUTE == 0
        if heading.is_minutes_and_seconds and is_whole_minutes:
            text = _(
                "The heading says minutes and seconds, but Excel takes 4:30 for hours and minutes. This cell holds "
                "{minutes} minutes. If that is wrong, type it as 0:04:30.",
                minutes=exact(seconds / SECONDS_IN_MINUTE),
            )
            if seconds >= SECONDS_IN_HOUR:
                raise Unreadable(Code.UNITS, text + " " + _("If it is right, head the column h:mm."))
            self._log.warning(Code.UNIT_ASSUMED, where(), text)
        return measured_in(CLOCK)(seconds / SECONDS_IN_HOUR)

    def _parse_text(self, text: str, column: Column, where: Where, heading: Unit) -> float:
        """The number in a text such as "1:30", "unlimited", "-" or "90 min"."""
        seconds = numbers.seconds_in(text)
        if seconds is not None:
            if heading.is_minutes_and_seconds and text.count(":") == 1:
                seconds /= SECONDS_IN_MINUTE  # what was taken for hours and minutes is minutes and seconds
            return measured_in(CLOCK)(seconds / SECONDS_IN_HOUR)
        if column.ceiling and normalise(text) in numbers.NO_LIMIT:
            return math.inf
        if column.key in _MAY_NOT_APPLY and normalise(text) in _DOES_NOT_APPLY:
            return math.nan
        if text.lstrip("R$€£ ") in numbers.DASHES:  # an accounting format shows 0 as "$ -"
            if column.ceiling:
                raise Unreadable(Code.NOT_A_NUMBER, _("A dash could mean nothing or no limit. Type 0 or “unlimited”."))
            return math.nan
        return self._parse_digits(text, column, where)

    def _parse_digits(self, text: str, column: Column, where: Where) -> float:
        """A number in digits, with any % sign, currency or unit."""
        typed = numbers.in_two_parts(text) or numbers.parse(text)
        if typed is None or not self._knows_unit(typed, column):
            message = _(
                "{column} must be a number, but is “{text}”. Type a number or clear the cell.",
                column=column.label,
                text=text[:MAX_QUOTED_LENGTH],
            )
            raise Unreadable(Code.NOT_A_NUMBER, message)
        number = self._marks.settled(typed, text, where)
        if typed.is_percent and text.startswith("+"):
            return Rise(number)
        if typed.is_percent:
            return Percent(number)
        unit = f"{typed.currency} {typed.unit}".strip()
        if unit:
            return measured_in(unit)(number)
        return number

    def _knows_unit(self, typed: Typed, column: Column) -> bool:
        """Whether the words after a number, if there are any, are a unit: "5 kg" is a number, "5 apples" is not."""
        if not typed.unit:
            return True
        if typed.unit.lower() in MILLIONS_OF_MONEY and not typed.currency and column.kind != Kind.NUMBER:
            return False  # 5m could be metres or millions
        is_known = is_unit(f"{typed.currency} {typed.unit}") or normalise(typed.unit) in self.own_units
        return is_known and not typed.is_percent


def _with_checked_unit(number: Measured | Percent, column: Column) -> float:
    """A number that shows a unit or a % sign. Raises Unreadable if the column has no use for that."""
    if isinstance(number, Percent):
        unit = "%"
    else:
        unit = number.unit
        if unit == "%" and column.key not in _PERCENT_AS_UNIT:
            number = Percent(number / 100)  # the format 0"%" shows 30 as 30%
    if unit:
        refusal = refusal_of_unit(unit_of(unit), column)
        if refusal:
            raise refusal
    return number


def _as_no_limit(huge_number: float, value: object, column: Column) -> float:
    """In a ceiling, a huge number is a way to say that there is no limit. Elsewhere it raises Unreadable."""
    if column.ceiling and huge_number > 0:
        return math.inf
    text = _("{value} is too large to work with. Use larger units.", value=text_of(value))
    raise Unreadable(Code.OUT_OF_RANGE, text)
