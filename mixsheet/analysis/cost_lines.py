"""The variable and the fixed costs of a plan, itemised by the parts that the input names."""

from typing import NamedTuple

from mixsheet.common.tolerances import HALF_CENT
from mixsheet.network.account import Account


class CostLine(NamedTuple):
    """A named part of a cost. The last line has no name: it is what the parts leave of the total."""

    name: str | None
    amount: float


def variable_cost_lines(account: Account) -> list[CostLine]:
    """The rest here is commission, an unitemised cost, and what tiers and periods change."""
    parts = account.horizon.base.inputs.cost_parts
    total = account.totals.variable_cost
    if not parts or total is None:
        return []
    made = account.made
    return _with_rest([CostLine(part.name, float(part.per_unit @ made)) for part in parts], total)


def fixed_cost_lines(account: Account) -> list[CostLine]:
    """Each part is paid in every period."""
    parts = account.horizon.base.inputs.fixed_cost_parts
    if not parts:
        return []
    lines = [CostLine(part.name, part.amount * len(account.periods)) for part in parts]
    return _with_rest(lines, account.totals.fixed_costs)


def _with_rest(lines: list[CostLine], total: float) -> list[CostLine]:
    return [*lines, CostLine(None, total - sum(line.amount for line in lines))]


def side_by_side(plans: list[list[CostLine]]) -> list[list[CostLine]]:
    """For each line, its amount in every plan. The rest is dropped where no plan has any."""
    rows = [list(row) for row in zip(*plans)]
    if rows and all(abs(line.amount) < HALF_CENT for line in rows[-1]):
        rows.pop()
    return rows
