"""Try a mix, the table of resources: what the typed quantities use of each, and what must be bought on top."""

from collections.abc import Sequence

import numpy as np

from mixsheet.common.arrays import Floats, Ints, blank_as
from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.capacity import extra_from
from mixsheet.views.cells import names_at
from mixsheet.views.document import Display, Formula, Page, ReportTable
from mixsheet.views.try_a_mix.formulas import Failure, add_verdicts, literal, remark_if_cut_short
from mixsheet.views.try_a_mix.trial import PERIOD, Trial


def write(trial: Trial, page: Page, moved: Ints, used: Sequence[Formula]) -> ReportTable | None:
    """Writes the table and returns it; None if the products on the sheet take no resource.

    `moved` are the resources that they take, and `used` has the use of as many of the first as there is room for.
    """
    shown = moved[: len(used)]
    if not len(shown):
        return None
    page.heading(_("Resources"))
    remark_if_cut_short(page, len(moved))

    resources = trial.problem.resources
    table = page.table("trial_resources")
    rows = [_Row(trial, table, row, resource) for row, resource in enumerate(shown.tolist())]
    table.add(_("Resource"), names_at(resources.names, shown))
    table.add(_("Capacity"), blank_as(resources.available[shown], np.inf), Display.NUMBER, key="capacity")
    table.add(_("Used"), used, Display.NUMBER, key="used")
    if np.isin(shown, trial.activities(Activity.BUY_EXTRA).owner).any():
        table.add(_("Extra to buy"), [row.extra() for row in rows], Display.NUMBER, key="extra")
        table.add(_("Cost of extra"), [row.cost_of_extra() for row in rows], Display.MONEY, key="cost", total=True)
    add_verdicts(table, [row.failures() for row in rows])
    return table


class _Row:
    """The formulas of one resource that follow from its use."""

    def __init__(self, trial: Trial, table: ReportTable, row: int, resource: int) -> None:
        self._trial = trial
        self._resource = resource
        self._used = table.cell("used", row)
        self._capacity = table.cell("capacity", row)
        self._extra = table.cell("extra", row)
        self._room = literal(float(tolerance(trial.problem.resources.available[resource])))

        capacities = trial.network.constraints(Constraint.CAPACITY, PERIOD)
        self._has_ceiling = np.isfinite(capacities.upper[resource])
        self._has_floor = np.isfinite(capacities.lower[resource])
        self._buy = trial.activities(Activity.BUY_EXTRA)
        self._purchases = np.flatnonzero(self._buy.owner == resource)
        self._can_buy = self._has_ceiling and len(self._purchases) > 0

    def extra(self) -> Formula | None:
        """What use goes over capacity, rounded up to whole blocks, as far as it is on offer."""
        if not self._can_buy:
            return None
        text = f"MAX({self._used}-{self._capacity},0)"
        if self._buy.whole[self._purchases[0]]:
            size = literal(self._size_of_purchase())
            text = f"ROUNDUP(MAX({self._used}-{self._capacity}-{self._room},0)/{size},0)*{size}"
        on_offer = self._capacity_from(self._buy.upper)
        if np.isfinite(on_offer):
            text = f"MIN({text},{literal(on_offer)})"
        return Formula(f"={text}", self._trial.best.extra[self._resource])

    def cost_of_extra(self) -> Formula | None:
        """extra × its cost per unit of capacity"""
        if not self._can_buy:
            return None
        cost_per_unit = -self._buy.margin[self._purchases[0]] / self._size_of_purchase()
        return Formula(f"={self._extra}*{literal(cost_per_unit)}", self._trial.best.extra_cost[self._resource])

    def failures(self) -> list[Failure]:
        """Too much use, too little, or both, by the resource's Direction."""
        ceiling = self._capacity
        if self._can_buy:
            ceiling += f"+{self._extra}"
        failures = []
        if self._has_ceiling:
            failures.append(Failure(f"{self._used}>{ceiling}+{self._room}", _("Over capacity")))
        if self._has_floor:
            failures.append(Failure(f"{self._used}<{self._capacity}-{self._room}", _("Under the minimum")))
        return failures

    def _size_of_purchase(self) -> float:
        """A block, or one unit."""
        return self._capacity_from(np.ones(len(self._buy)))

    def _capacity_from(self, purchases: Floats) -> float:
        return float(extra_from(self._trial.network, PERIOD, purchases)[self._resource])
