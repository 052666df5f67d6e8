"""A problem with changes applied: the one mechanism behind scenarios, periods and simulation trials."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from mixsheet.common.arrays import Floats, blank_as
from mixsheet.messages import NOWHERE
from mixsheet.problem import Change, Edit, Horizon, Problem, Products, Resources, Tier, UncertainInput, Usage
from mixsheet.problem.schema import STOCK_FIELDS

Record = TypeVar("Record", Problem, Products, Resources)


def values_of(problem: Problem, change: Change) -> Floats:
    """What the change's targets hold now."""
    if change.table == "settings":
        return np.array([getattr(problem.settings, change.field)], dtype=float)
    if change.table == "rules":
        return np.array([problem.rules[index].value for index in change.targets])
    if change.table == "usage":
        return problem.usage_of(change.resource)[change.targets]
    return getattr(getattr(problem, change.table), change.field)[change.targets]


def apply(problem: Problem, edits: Iterable[Edit]) -> Problem:
    for edit in edits:
        problem = _apply(problem, edit)
    return problem


def horizon_of(problem: Problem, edits: Iterable[Edit] = ()) -> Horizon:
    """The problem in each period, with a scenario's or a trial's edits on top of every one."""
    edits = tuple(edits)
    base = apply(problem, edits)
    if not problem.periods:
        return Horizon(base, (base,), ("",))
    periods = tuple(apply(problem, period.edits + edits) for period in problem.periods)
    return Horizon(base, periods, tuple(period.name for period in problem.periods))


def likely_of(problem: Problem, doubt: UncertainInput) -> float | Floats:
    if not np.isnan(doubt.likely):
        return doubt.likely
    values = values_of(problem, doubt.change)
    return values / problem.products.price[doubt.change.targets] if doubt.is_share else values


def _apply(problem: Problem, edit: Edit) -> Problem:
    change = edit.change
    old = values_of(problem, change)
    value = edit.value * problem.products.price[change.targets] if edit.is_share else edit.value
    new = (
        np.zeros(len(old)) + value if change.how == "set" else old * value if change.how == "multiply" else old + value
    )
    if change.table == "settings":
        cells = {**problem.settings.cells, change.field: edit.cell}
        return with_settings(problem, cells=cells, **{change.field: None if np.isnan(new[0]) else float(new[0])})
    if change.table == "rules":
        rules = list(problem.rules)
        for index, rule_value in zip(change.targets, new):
            rules[index] = replace(rules[index], value=float(rule_value), cell=edit.cell)
        return replace(problem, rules=tuple(rules))
    if change.table == "usage":
        return replace(problem, usage=_with_usage(problem, change, new))

    table = getattr(problem, change.table)
    column = getattr(table, change.field).copy()
    column[change.targets] = new
    columns: dict[str, Any] = {change.field: column}
    if edit.cell != NOWHERE:
        columns["places"] = table.places.with_change(change.field, change.targets, edit.cell)
    if change.table == "products":
        columns |= _knock_on(problem, change, column)
    return _with(problem, {change.table: _with(table, columns), "tiers": _changed_tiers(problem, edit)})


def reaches_tiers(change: Change) -> bool:
    """A rise in a price or a cost holds at every volume. A value that is set is the first tier's alone."""
    return change.table == "products" and change.field in ("price", "cost") and change.how != "set"


def _changed_tiers(problem: Problem, edit: Edit) -> tuple[Tier, ...]:
    change = edit.change
    if not problem.tiers or not reaches_tiers(change):
        return problem.tiers
    by_product = np.full(len(problem.products), np.nan)
    by_product[change.targets] = edit.value
    tiers = []
    for tier in problem.tiers:
        value = float(by_product[tier.product])
        if not math.isnan(value):
            tier = _without_margin(problem, tier)
            old = getattr(tier, change.field)
            changed: dict[str, Any] = {change.field: old * value if change.how == "multiply" else old + value}
            tier = replace(tier, **changed)
        tiers.append(tier)
    return tuple(tiers)


def _without_margin(problem: Problem, tier: Tier) -> Tier:
    """A tier that was typed as a margin, restated as a price and a cost so that either can move."""
    if math.isnan(tier.margin):
        return tier
    steps = problem.steps
    step = np.flatnonzero((steps.product == tier.product) & (steps.start == tier.start))[0]
    price = float(steps.price[step])
    cost = price * (1 - problem.products.commission[tier.product]) - steps.margin[step]
    return replace(tier, price=price, cost=float(cost), margin=math.nan, margin_is_share=False)


def _with(record: Record, values: dict[str, Any]) -> Record:
    """dataclasses.replace without its checks, whose cost counts in thousands of trials."""
    copy, own = object.__new__(type(record)), vars(record)
    vars(copy).update({key: own[key] for key in record.__dataclass_fields__}, **values)
    return copy


def _knock_on(problem: Problem, change: Change, column: Floats) -> dict[str, Any]:
    """The other columns of Products that move with a changed one."""
    products = problem.products
    if change.field == "margin":
        return {"cost": products.cost + products.margin - column}
    if change.field in ("price", "cost", "commission"):
        now = {"price": products.price, "cost": products.cost, "commission": products.commission, change.field: column}
        return {"margin": blank_as(now["price"] * (1 - now["commission"]) - now["cost"], products.margin)}
    if change.field in STOCK_FIELDS and change.how != "multiply":
        stocked = products.stocked.copy()
        stocked[change.targets] |= ~np.isnan(column[change.targets])
        return {"stocked": stocked}
    return {}


def _with_usage(problem: Problem, change: Change, amounts: Floats) -> Usage:
    usage = problem.usage
    kept = (usage.resource != change.resource) | ~np.isin(usage.product, change.targets)
    products = change.targets[amounts != 0]
    return Usage(
        np.concatenate([usage.product[kept], products]),
        np.concatenate([usage.resource[kept], np.full(len(products), change.resource)]),
        np.concatenate([usage.amount[kept], amounts[amounts != 0]]),
    )


def with_settings(problem: Problem, **settings: Any) -> Problem:
    return replace(problem, settings=replace(problem.settings, **settings))
