"""Which products enter and leave the range. Being in the range is being made; stock can keep a product on sale."""

from enum import Enum, auto

import numpy as np

from mixsheet.common.arrays import Flags, Floats
from mixsheet.network.account import Account


class Move(Enum):
    """What the plan does with a product."""

    DROP = auto()  # it is neither made nor sold from then on
    STOP_MAKING = auto()  # it leaves the range, and is still sold from stock
    BUY_IN = auto()  # it leaves the range, and is bought instead
    IDLE = auto()  # it stays in the range unmade, to avoid its Drop cost or a new Launch cost
    PAUSE = auto()  # it is made again later, at no Drop cost or Launch cost
    RESUME = auto()
    ADD = auto()
    SELL_STOCK = auto()  # it is not sold today, and the plan sells it without making any


Moves = dict[Move, Flags]


def moves_from(before: Floats, account: Account) -> Moves:
    """Over the whole plan, against these units sold of each product."""
    was_sold = before > 0
    is_sold = account.sold > 0
    is_unmade = account.made == 0
    is_unsupplied = account.moved.supplied == 0
    stays_carried = account.periods[-1].carried
    leaves = was_sold & is_unmade & ~stays_carried
    # Today's sales do not say how they are supplied, so only a Drop cost makes a move of buying in.
    pays_to_leave = account.horizon.starts_carried & (account.horizon.column("drop_cost") > 0).any(axis=0)
    return {
        Move.DROP: leaves & is_unsupplied & ~is_sold,
        Move.STOP_MAKING: leaves & is_unsupplied & is_sold & account.horizon.base.roles.is_made,
        Move.BUY_IN: leaves & pays_to_leave & (account.moved.bought > 0),
        Move.IDLE: was_sold & is_unmade & stays_carried,
        Move.ADD: ~was_sold & is_sold & ~is_unsupplied,
        Move.SELL_STOCK: ~was_sold & is_sold & is_unsupplied,
    }


def moves_by_period(account: Account) -> list[Moves]:
    """Each period against the one before it, and the first against today's range."""
    periods = account.periods
    carried = np.array([period.carried for period in periods])
    sold = account.sold_by_period
    bought = np.array([period.moved.bought for period in periods])
    given_off = np.array([period.moved.given_off for period in periods])
    # A part or a process is run whenever it is needed. That is no change to the range, unless it has a cost.
    is_told = account.horizon.base.roles.is_sold | account.horizon.has_range_cost
    launch_cost = account.horizon.column("launch_cost")
    everyone = np.arange(carried.shape[1])
    is_paused = np.zeros(len(everyone), dtype=bool)
    was_idle = np.zeros(len(everyone), dtype=bool)

    moves = []
    for at, period in enumerate(periods):
        comes_back = carried[at:].any(axis=0)
        back_in = at + carried[at:].argmax(axis=0)
        is_free = (period.problem.products.drop_cost == 0) & (launch_cost[back_in, everyone] == 0)
        pauses = period.dropped & comes_back & is_free
        leaves = period.dropped & ~pauses

        is_still_out = np.cumsum(carried[at:], axis=0) == 0
        sales_go_on = ((sold[at:] > 0) & is_still_out).any(axis=0)
        is_bought = ((bought[at:] > 0) & is_still_out).any(axis=0)
        is_given_off = ((given_off[at:] > 0) & is_still_out).any(axis=0)
        is_idle = period.carried & (period.made == 0)
        moves.append(
            {
                Move.ADD: period.added & ~is_paused,
                Move.RESUME: (period.added & is_paused) | (was_idle & (period.made > 0)),
                Move.IDLE: is_idle & ~was_idle,
                Move.PAUSE: pauses,
                Move.STOP_MAKING: leaves & sales_go_on & ~is_bought & ~is_given_off,
                Move.BUY_IN: leaves & is_bought,
                Move.DROP: leaves & ~sales_go_on & ~is_bought,
            }
        )
        moves[-1] = {move: is_moved & is_told for move, is_moved in moves[-1].items()}
        is_paused = (is_paused | pauses) & ~period.carried
        was_idle = is_idle
    return moves
