"""Checks that need more than one cell: on the base problem, and again after every change."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mixsheet import schema
from mixsheet.changes import apply, likely_of, values_of
from mixsheet.i18n import _, exact, listed
from mixsheet.messages import Cell, Log
from mixsheet.problem import Change, Edit, Flags, Problem, Products, Resources, sum_by
from mixsheet.schema import Kind

WIDEST_SPREAD = 1e9
LARGEST_SAFE = 1e13
WHOLE_HORIZON = ("tax_rate", "target_profit", "minimum_profit")
# A code, the cells that could be to blame, and what is wrong.
Flaw = tuple[str, list[Cell], str]


def check_values(problem: Problem, log: Log) -> None:
    for code, cells, text in _flaws(problem):
        log.error(code, cells[0], text)


def _flaws(problem: Problem) -> Iterator[Flaw]:
    yield from _setting_flaws(problem)
    yield from _product_flaws(problem)
    yield from _resource_flaws(problem)
    yield from _rule_flaws(problem)
    yield from _tier_flaws(problem)


def _where(table: Products | Resources, wrong: Flags, *keys: str) -> Iterator[tuple[int, str, list[Cell]]]:
    for index in np.flatnonzero(wrong)[:1000].tolist():
        yield index, table.names[index], [table.places.cell(key, index) for key in keys]


def _negatives(table: Products | Resources, sheet: schema.Sheet) -> Iterator[Flaw]:
    for column in sheet.columns:
        if column.numeric and not column.signed and column.key != "cost":
            values = getattr(table, column.key)
            for i, name, cells in _where(table, values < -1e-9, column.key, "margin"):
                yield (
                    "negative",
                    cells,
                    _("The {} of “{}” comes to {}, and cannot be negative.", column.label, name, exact(values[i])),
                )


def _setting_flaws(problem: Problem) -> Iterator[Flaw]:
    settings, cells = problem.settings, problem.settings.cells
    for column in schema.SETTING_ROWS:
        value = (getattr(settings, column.key) or 0) if column.numeric else 0
        if value < 0 and not column.signed:
            yield (
                "negative",
                [cells[column.key]],
                _("{} cannot be negative, but is {}. Remove the sign.", column.label, exact(value)),
            )
        elif column.kind == Kind.RATE and value >= 1:
            yield "out_of_range", [cells[column.key]], _("{} must be under 100%.", column.label)
    if settings.non_cash_costs > settings.fixed_costs + 1e-9 >= 0:
        blamed = [cells[key] for key in ("non_cash_costs", "fixed_costs") if key in cells]
        text = _(
            "Non-cash costs ({}) are a part of Fixed costs ({}) and cannot be more. Include them in Fixed costs.",
            exact(settings.non_cash_costs),
            exact(settings.fixed_costs),
        )
        yield "out_of_range", blamed, text
    if settings.objective == "revenue":
        yield from _unpriced(problem, np.ones(len(problem.products), dtype=bool), cells["objective"])


def _unpriced(problem: Problem, counted: Flags, cell: Cell) -> Iterator[Flaw]:
    products = problem.products
    if names := [
        products.names[i] for i in np.flatnonzero(counted & np.isnan(products.price) & ~np.isnan(products.margin))
    ]:
        yield "needs_price", [cell], _("Revenue needs prices. Type a Price for {}.", listed(names))


def _product_flaws(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    yield from _negatives(products, schema.PRODUCTS)
    for i, name, cells in _where(products, products.cost < -1e-9, "margin", "cost"):
        text = _(
            "The Variable cost of “{}” comes to {}: a margin cannot be more than the price. For a percentage, type "
            "the % sign.",
            name,
            exact(products.cost[i]),
        )
        yield "negative", cells, text
    for _i, _name, cells in _where(products, products.commission >= 1, "commission"):
        yield "out_of_range", cells, _("{} must be under 100%.", schema.PRODUCTS["commission"].label)
    for floor, ceiling in (("min_sales", "max_sales"), ("closing_stock", "max_stock")):
        least, most = getattr(products, floor), getattr(products, ceiling)
        for i, name, cells in _where(products, least > most * (1 + 1e-12), floor, ceiling):
            labels = schema.PRODUCTS[floor].label, exact(least[i]), schema.PRODUCTS[ceiling].label, exact(most[i])
            yield (
                "min_above_max",
                cells,
                _("For “{}”, {} ({}) is above {} ({}). Lower the first or raise the second.", name, *labels),
            )


def _resource_flaws(problem: Problem) -> Iterator[Flaw]:
    resources, usage = problem.resources, problem.usage
    yield from _negatives(resources, schema.RESOURCES)
    returns = sum_by(usage.resource, usage.amount < 0, len(resources)) > 0
    for i, name, cells in _where(resources, (resources.capacity < 0) & ~returns, "capacity"):
        yield (
            "negative",
            cells,
            _(
                "The {} of “{}” comes to {}, and cannot be negative.",
                schema.RESOURCES["capacity"].label,
                name,
                exact(resources.capacity[i]),
            ),
        )
    priced = ~np.isnan(resources.extra_cost)
    for key in ("extra_capacity", "extra_block"):
        for _i, name, cells in _where(resources, (getattr(resources, key) > 0) & ~priced, key):
            yield "missing", cells, _("Extra “{}” has no price. Fill in Extra cost; 0 if it is free.", name)
    other_way = np.array([direction != schema.AT_MOST for direction in resources.direction], dtype=bool)
    for _i, name, cells in _where(resources, priced & other_way, "extra_cost"):
        yield (
            "out_of_range",
            cells,
            _("Extra can be bought only where Direction is “at most”. Clear it for “{}”.", name),
        )
    for _i, name, cells in _where(resources, resources.extra_block == 0, "extra_block"):
        yield "out_of_range", cells, _("A block of “{}” must hold more than 0. Type its size, or clear the cell.", name)


def _rule_flaws(problem: Problem) -> Iterator[Flaw]:
    products = problem.products
    for rule in problem.rules:
        if rule.measure == "revenue":
            yield from _unpriced(problem, rule.members if rule.of is None else rule.members | rule.of, rule.cell)
        if rule.value < 0 and rule.measure != "contribution":
            yield (
                "negative",
                [rule.cell],
                _("{} cannot be negative, but is {}. Remove the sign.", schema.RULES["value"].label, exact(rule.value)),
            )
        for _i, name, cells in _where(products, rule.forces & ~products.whole & ~(products.min_lot > 0), "min_lot"):
            text = _(
                "The rule “{}” can force “{}” into the range, and a speck of it would do. Give it a Min lot, or Whole "
                "units.",
                rule.name,
                name,
            )
            yield "needs_lot", [*cells, rule.cell], text


def _tier_flaws(problem: Problem) -> Iterator[Flaw]:
    if not problem.tiers:
        return
    products, steps = problem.products, problem.steps
    costs = steps.price * (1 - products.commission[steps.product]) - steps.margin
    negative = set(zip(steps.product[costs < -1e-9].tolist(), steps.start[costs < -1e-9].tolist()))
    for tier in problem.tiers:
        name = products.names[tier.product]
        if products.stocked[tier.product] and not np.isnan([tier.cost, tier.margin]).all():
            yield (
                "stocked_tier",
                [tier.cell],
                _("“{}” can be stocked, so its tiers may change Price only. Clear the cost or margin.", name),
            )
        if (tier.product, tier.start) in negative:
            yield (
                "negative",
                [tier.cell],
                _("In this tier the margin of “{}” is more than its price. Correct it.", name),
            )


class _Changed:
    """Applies edits, noting which rows ever find something to change and what they make invalid."""

    def __init__(self, log: Log) -> None:
        self.log, self.idle, self.busy = log, dict[Change, Cell](), set[Change]()

    def after(self, problem: Problem, edits: tuple[Edit, ...], skip: str = "") -> Problem:
        for edit in edits:
            old = values_of(problem, edit.change)
            finds = {"set": np.ones(len(old)), "add": ~np.isnan(old), "multiply": np.nan_to_num(old)}[edit.change.how]
            self.idle.setdefault(edit.change, edit.cell)
            self.busy |= {edit.change} if finds.any() else set()
            problem = apply(problem, [edit])
        own = {edit.cell for edit in edits}
        for code, cells, text in _flaws(problem) if edits else ():
            if code != skip:
                self.log.error(code, next((cell for cell in cells if cell in own), edits[-1].cell), text)
        return problem

    def refuse_idle(self) -> None:
        for change, cell in self.idle.items():
            if change not in self.busy:
                self.log.error(
                    "no_effect",
                    cell,
                    _(
                        "This finds nothing to change: {} is blank or 0. Fill that in, or set How to “set”.",
                        change.label,
                    ),
                )


def check_changes(problem: Problem, log: Log) -> None:
    changed, errors, last = _Changed(log), log.errors, len(problem.periods) - 1
    for index, period in enumerate(problem.periods):
        for edit in period.edits:
            field = edit.change.field
            if field in WHOLE_HORIZON:
                log.error(
                    "no_effect",
                    edit.cell,
                    _("{} holds for all the periods together. Set it on Settings.", edit.change.label),
                )
            elif (field == "opening_stock" and index > 0) or (field == "closing_stock" and index < last):
                log.error(
                    "no_effect",
                    edit.cell,
                    _("Opening stock belongs to the first period and Closing stock to the last. Clear this cell."),
                )
    periods = [changed.after(problem, period.edits) for period in problem.periods] or [problem]
    if log.errors > errors:
        return
    for base in periods:
        for scenario in problem.scenarios:
            changed.after(base, scenario.edits)
        for doubt in problem.doubts:
            for value, cell in ((doubt.low, doubt.cell), (doubt.high, doubt.high_cell)):
                # Orders above demand in a trial make that trial infeasible, not the workbook wrong.
                changed.after(base, (Edit(doubt.change, value, cell, doubt.is_share),), skip="min_above_max")
    for doubt in problem.doubts:
        likely = np.atleast_1d(likely_of(problem, doubt))
        if not ((doubt.low <= likely + 1e-12) & (likely <= doubt.high + 1e-12)).all():
            text = _("Low, Likely and High must rise in that order. A blank Likely is the value as it stands.")
            log.error("min_above_max", doubt.cell, text)
    changed.refuse_idle()


def with_remarks(problem: Problem, log: Log) -> Problem:
    """The problem with its warnings and notes."""
    products, resources, settings, usage = problem.products, problem.resources, problem.settings, problem.usage
    edits = [edit for variant in problem.periods + problem.scenarios for edit in variant.edits]
    used = np.isin(np.arange(len(resources)), [*np.unique(usage.resource), *(edit.change.resource for edit in edits)])
    for _i, name, cells in _where(resources, ~used, "name"):
        log.warning(
            "unused_resource",
            cells[0],
            _("No product uses “{}”. Head a column on Products with this name, or remove it.", name),
        )
    unpriced = np.isnan(products.price)
    if unpriced.any():
        names = listed([products.names[i] for i in np.flatnonzero(unpriced)])
        text = _(
            "There is only a Margin for {}, so figures that need revenue are left out. Adding prices will give them.",
            names,
        )
        log.note("margin_only", products.places.cell("margin", int(unpriced.argmax())), text)
    for _i, name, cells in _where(products, unpriced & (products.commission > 0), "commission"):
        log.warning(
            "no_effect", cells[0], _("“{}” has no Price, so its Margin is taken as already net of this cost.", name)
        )
    if not problem.periods:
        for _i, name, cells in _where(
            products, (products.min_lot > products.max_sales) & (products.max_sales > 0) & ~products.stocked, "min_lot"
        ):
            log.warning(
                "lot_too_large", cells[0], _("The Min lot of “{}” is above its Max sales, so it cannot be made.", name)
            )
    if settings.minimum_profit is not None and settings.objective == "profit":
        log.warning(
            "no_effect",
            settings.cells["minimum_profit"],
            _("Minimum profit is not used while the objective is profit."),
        )
    tiered = np.unique(problem.steps.product)
    for edit in edits:
        if edit.change.field in ("price", "cost", "margin") and np.isin(edit.change.targets, tiered).any():
            log.note(
                "tiers_kept",
                edit.cell,
                _("This changes the values on Products. Those typed on Tiers stay as they are."),
            )
            break
    _warn_of_magnitudes(problem, log)
    return replace(problem, messages=tuple(log.messages()))


def _warn_of_magnitudes(problem: Problem, log: Log) -> None:
    products, resources, usage = problem.products, problem.resources, problem.usage
    text = _(
        "The numbers for “{}” are very large or very far apart, which can make the answer unreliable. Choose units "
        "that bring them closer."
    )
    largest, smallest = np.zeros(len(resources)), np.full(len(resources), np.inf)
    np.maximum.at(largest, usage.resource, np.abs(usage.amount))
    np.minimum.at(smallest, usage.resource, np.abs(usage.amount))
    wild = (
        (largest > smallest * WIDEST_SPREAD)
        | (smallest < 1e-9)
        | (np.abs(resources.available) > smallest * LARGEST_SAFE)
    )
    for _i, name, cells in _where(resources, wild, "capacity"):
        log.warning("magnitude", cells[0], text.format(name))
    margins = np.abs(products.margin)
    for _i, name, cells in _where(
        products,
        (margins > 1e-12 * np.fmax(products.price, 1e-9)) & (margins * WIDEST_SPREAD < margins.max()),
        "margin",
    ):
        log.warning("magnitude", cells[0], text.format(name))
