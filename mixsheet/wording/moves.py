"""What the plan does with a product, in a word or two."""

from mixsheet.analysis.product_moves import Move
from mixsheet.i18n import N_, _

_LABELS = {
    Move.ADD: N_("Add"),
    Move.DROP: N_("Drop"),
    Move.STOP_MAKING: N_("Stop making"),
    Move.BUY_IN: N_("Buy in instead"),
    Move.IDLE: N_("Keep idle"),
    Move.SELL_STOCK: N_("Sell from stock"),
    Move.PAUSE: N_("Pause"),
    Move.RESUME: N_("Resume"),
}


def move_label(move: Move) -> str:
    """For a cell of a table."""
    return _(_LABELS[move])
