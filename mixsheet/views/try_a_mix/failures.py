"""The ways in which a quantity on Try a mix can be wrong."""

from mixsheet.common.tolerances import DUST
from mixsheet.i18n import N_, _
from mixsheet.network.limits import LimitKind, Limits, Side
from mixsheet.views.try_a_mix.formulas import Failure, literal

# What the sheet says of each limit on a quantity.
_TEXTS = {
    LimitKind.MIN_SALES: N_("Under Min sales"),
    LimitKind.MAX_SALES: N_("Over Max sales"),
    LimitKind.MARKET_MIN_SALES: N_("Under Min sales"),
    LimitKind.MARKET_MAX_SALES: N_("Over Max sales"),
    LimitKind.MAX_UNITS: N_("Over Max units"),
    LimitKind.MAX_BUY: N_("Over Max buy-in"),
    LimitKind.MIN_LOT: N_("Under Min lot"),
    LimitKind.CLOSING_STOCK: N_("Under Closing stock"),
    LimitKind.MAX_STOCK: N_("Over Max stock"),
}


def negative(level: str) -> Failure:
    """The quantity is below 0."""
    return Failure(f"{level}<0", _("Too few"))


def fractional(level: str) -> Failure:
    """The quantity is not whole."""
    return Failure(f"ABS({level}-ROUND({level},0))>{DUST:f}", _("Not a whole number"))


def part_batch(level: str, size: float, room: float) -> Failure:
    """The quantity is no multiple of a batch of this size."""
    batch = literal(size)
    return Failure(f"ABS({level}-ROUND({level}/{batch},0)*{batch})>{literal(room)}", _("Not whole batches"))


def beyond(level: str, limits: Limits, limit: float, room: float) -> Failure:
    """The quantity is beyond one of these limits by more than rounding."""
    text = _(_TEXTS[limits.kind])
    if limits.side == Side.LOWER:
        return Failure(f"{level}<{literal(limit - room)}", text)
    if limits.side == Side.UPPER:
        return Failure(f"{level}>{literal(limit + room)}", text)
    # A lot is owed only by what is made at all.
    return Failure(f"AND({level}>0,{level}<{literal(limit - room)})", text)
