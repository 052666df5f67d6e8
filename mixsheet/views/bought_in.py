"""What a plan buys in, in the order in which Summary and the terminal tell of it."""

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.network.account import Account


def bought_in_order(account: Account) -> Ints:
    """The rows that are bought, the costliest first. Those that could be made lead, since buying them is a choice."""
    if not account.horizon.has_chain:
        return np.zeros(0, dtype=np.intp)
    order = np.lexsort((-account.build_up.bought_in, ~account.horizon.base.roles.is_made))
    return order[account.moved.bought[order] > 0]
