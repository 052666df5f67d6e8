"""The user's own names and units, fitted into a sentence."""

from collections.abc import Sequence

from mixsheet.i18n.numbers import decimals_for, number
from mixsheet.i18n.plurals import agreeing
from mixsheet.i18n.translation import _

_HOURS = ("h", "hr", "hrs", "hour", "hours", "hora", "horas")
_MINUTES = ("min", "mins", "minute", "minutes", "minuto", "minutos")


def unit_name(unit: str) -> str:
    """One of a resource's unit, for a sentence such as "each extra hour"."""
    spelling = unit.lower()
    if spelling in _HOURS:
        return _("hour")
    if spelling in _MINUTES:
        return _("minute")
    return agreeing(unit, 1) or _("unit")


def amount(value: float, unit: str, decimals: int | None = None) -> str:
    """A number with its unit, if it has one. The unit agrees with the number as shown: 1 day, 3 days."""
    if decimals is None:
        decimals = decimals_for(value)
    return f"{number(value, decimals)} {agreeing(unit, round(value, decimals))}".strip()


def listed(names: Sequence[str], max_items: int = 4) -> str:
    """'A, B and C' or, with more names than `max_items`, 'A, B, C and 12 more'."""
    if len(names) <= 1:
        return "".join(names)
    separator = ", "
    if any(separator in name for name in names[:max_items]):
        separator = "; "
    if len(names) <= max_items:
        return _("{names} and {last}", names=separator.join(names[:-1]), last=names[-1])
    shown = names[: max_items - 1]
    return _("{names} and {count} more", names=separator.join(shown), count=number(len(names) - len(shown)))
