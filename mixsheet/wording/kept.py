"""What it means to keep a plan."""

from mixsheet.i18n import _
from mixsheet.problem.choices import Unsold


def kept_plan_sentences(unsold: Unsold) -> str:
    """Scenarios and Risk both rest on this."""
    if_short = _(
        "A kept plan that no longer fits is cut back where that costs least, and makes more only as orders or rules "
        "require."
    )
    if unsold == Unsold.NOT_MADE:
        return if_short + " " + _("What the market no longer takes is not made.")
    return if_short + " " + _("What the market no longer takes is made and lost, unless it can go into stock.")
