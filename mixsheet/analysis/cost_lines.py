"""The variable and the fixed costs of a plan, itemised by the parts that the input names."""

from typing import NamedTuple

from mixsheet.i18n import _
from mixsheet.network.evaluate import Account

HALF_CENT = 0.005


class CostLine(NamedTuple):
    name: str
    amount: float


def variable_cost_lines(account: Account) -> list[CostLine]:
    """The last line is the rest: commission, an unitemised cost, and what tiers and periods change."""
    parts = account.horizon.base.inputs.cost_parts
    total = account.totals.variable_cost
    if not parts or total is None:
        return []
    made = account.summed("made")
    lines = [CostLine(part.name, float(part.per_unit @ made)) for part in parts]
    return _with_rest(lines, total, _("Other variable costs"))


def fixed_cost_lines(account: Account) -> list[CostLine]:
    parts = account.horizon.base.inputs.fixed_cost_parts
    if not parts:
        return []
    lines = [CostLine(part.name, part.amount * len(account.periods)) for part in parts]
    return _with_rest(lines, account.totals.fixed_costs, _("Other fixed costs"))


def _with_rest(lines: list[CostLine], total: float, name: str) -> list[CostLine]:
    return [*lines, CostLine(name, total - sum(line.amount for line in lines))]


def side_by_side(plans: list[list[CostLine]]) -> list[list[CostLine]]:
    """For each line, its amount in every plan. The rest is dropped where no plan has any."""
    rows = [list(row) for row in zip(*plans)]
    if rows and all(abs(line.amount) < HALF_CENT for line in rows[-1]):
        rows.pop()
    return rows
