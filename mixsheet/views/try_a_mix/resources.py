"""Try a mix, the table of resources: what the typed quantities use of each, and what must be bought on top."""

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _
from mixsheet.network.activities import Activity
from mixsheet.network.constraints import Constraint
from mixsheet.network.families.capacity import extra_from
from mixsheet.views.cells import names_at
from mixsheet.views.document import Display, Formula, Page, ReportTable, Value
from mixsheet.views.try_a_mix.formulas import Failure, add_verdicts, literal, remark_if_cut_short
from mixsheet.views.try_a_mix.trial_mix import PERIOD, TrialMix


def write(mix: TrialMix, page: Page) -> ReportTable | None:
    """Writes the table and returns it; None if the products on the sheet take no resource."""
    if not len(mix.resources):
        return None
    page.heading(_("Resources"))
    remark_if_cut_short(page, len(mix.moved_resources))

    resources = mix.problem.resources
    table = page.table("trial_resources")
    rows = [_Row(mix, table, row, resource) for row, resource in enumerate(mix.resources.tolist())]
    table.add(_("Resource"), names_at(resources.names, mix.resources))
    table.add(_("Capacity"), blank_as(resources.available[mix.resources], np.inf), Display.NUMBER, key="capacity")
    table.add(_("Used"), _used(mix), Display.NUMBER, key="used")
    if np.isin(mix.resources, mix.activities(Activity.BUY_EXTRA).owner).any():
        table.add(_("Extra to buy"), [row.extra() for row in rows], Display.NUMBER, key="extra")
        table.add(_("Cost of extra"), [row.cost_of_extra() for row in rows], Display.MONEY, key="cost", total=True)
    add_verdicts(table, [row.failures() for row in rows])
    return table


def _used(mix: TrialMix) -> list[Value]:
    """used = Σ made × usage over the products on the sheet, plus what the others use in the best plan"""
    flows = mix.flows
    by_others = _used_by_others(mix)
    shown = np.flatnonzero(mix.is_shown[flows.product])
    cells: list[Value] = []
    for resource in mix.resources.tolist():
        own = shown[flows.resource[shown] == resource]
        terms = [
            Formula(f"={mix.made(product)}*{literal(amount)}", mix.best.made[product] * amount)
            for product, amount in zip(flows.product[own], flows.amount[own])
        ]
        text = f"=SUM({mix.report.add_terms(terms)})"
        if by_others[resource]:
            text += f"+{literal(by_others[resource])}"
        cells.append(Formula(text, mix.best.used[resource]))
    return cells


def _used_by_others(mix: TrialMix) -> Floats:
    """By resource, what the products that have no row on the sheet use."""
    make = mix.activities(Activity.MAKE)
    others = make.index[~mix.is_shown[make.owner]]
    levels = np.zeros(mix.network.activity_count)
    levels[others] = mix.best.levels[others]
    return mix.network.taken(levels)[mix.network.constraints(Constraint.CAPACITY, PERIOD).index]


class _Row:
    """The formulas of one resource that follow from its use."""

    def __init__(self, mix: TrialMix, table: ReportTable, row: int, resource: int) -> None:
        self._mix = mix
        self._resource = resource
        self._used = table.cell("used", row)
        self._capacity = table.cell("capacity", row)
        self._extra = table.cell("extra", row)
        self._room = literal(float(tolerance(mix.problem.resources.available[resource])))

        capacities = mix.network.constraints(Constraint.CAPACITY, PERIOD)
        self._has_ceiling = np.isfinite(capacities.upper[resource])
        self._has_floor = np.isfinite(capacities.lower[resource])
        self._buy = mix.activities(Activity.BUY_EXTRA)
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
        return Formula(f"={text}", self._mix.best.extra[self._resource])

    def cost_of_extra(self) -> Formula | None:
        """extra × its cost per unit of capacity"""
        if not self._can_buy:
            return None
        cost_per_unit = -self._buy.margin[self._purchases[0]] / self._size_of_purchase()
        return Formula(f"={self._extra}*{literal(cost_per_unit)}", self._mix.best.extra_cost[self._resource])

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
        return float(extra_from(self._mix.network, PERIOD, purchases)[self._resource])
