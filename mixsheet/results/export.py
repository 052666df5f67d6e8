"""A result as plain data: the JSON object, and the tables behind the DataFrames."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from mixsheet.analysis.conflicts.diagnosis import Diagnosis
from mixsheet.analysis.mixes import MixRun
from mixsheet.common.arrays import Floats
from mixsheet.network.limits import Limit
from mixsheet.network.totals import known
from mixsheet.wording.breaches import breaches_phrase
from mixsheet.wording.simplex import name_of

if TYPE_CHECKING:
    import pandas as pd

    from mixsheet.results.result import Answer, Result

Columns = dict[str, Floats | tuple[str, ...]]


def _finite(columns: Columns) -> Columns:
    return {
        key: values if isinstance(values, tuple) else np.where(np.isfinite(values), values + 0.0, np.nan)
        for key, values in columns.items()
    }


def frame(columns: Columns) -> "pd.DataFrame":
    import pandas as pd  # half a second that the command line never needs

    return pd.DataFrame(_finite(columns))


def records(columns: Columns) -> list[dict[str, Any]]:
    lists = [
        v if isinstance(v, tuple) else [x if x == x else None for x in v.tolist()] for v in _finite(columns).values()
    ]
    return [dict(zip(columns, row)) for row in zip(*lists)]


def _explained(answer: "Answer", period: int | None, count: int, **paths: str) -> Columns:
    """Ranges and shadow prices stand per period only, so a sum over periods has none."""
    columns: Columns = {}
    for key, path in paths.items():
        values: Any = answer.sensitivity
        if values is None or (period is None and answer.horizon.has_periods):
            columns[key] = np.full(count, np.nan)
            continue
        for step in path.split("."):
            values = getattr(values, step)
        columns[key] = values[period or 0]
    return columns


def _amounts(answer: "Answer", period: int | None, name: str) -> Floats:
    if answer.plan is None:
        return np.zeros(0)
    account = answer.plan.account
    return getattr(account, name) if period is None else getattr(account.periods[period], name)


def product_columns(answer: "Answer", period: int | None = None) -> Columns:
    plan, sold = answer.plan, _amounts(answer, period, "sold")
    revenue, priced = _amounts(answer, period, "revenue"), ~np.isnan(answer.horizon.base.products.price[: len(sold)])
    share = np.nan if plan is None or plan.break_even.units is None else plan.break_even.units / plan.totals.units
    return {
        "name": answer.horizon.base.products.names if plan else (),
        "quantity": sold,
        "revenue": np.where(priced, revenue, np.nan),
        "contribution": _amounts(answer, period, "contribution"),
        "break_even_units": sold * (share if period is None else np.nan),
        **_explained(
            answer, period, len(sold), reduced_cost="reduced_cost", margin_low="margin_low", margin_high="margin_high"
        ),
        "made": _amounts(answer, period, "made"),
        "stock": _amounts(answer, -1 if period is None else period, "stock"),
    }


def resource_columns(answer: "Answer", period: int | None = None) -> Columns:
    used, periods = _amounts(answer, period, "used"), answer.horizon.periods
    capacity = np.sum([p.resources.available for p in (periods if period is None else [periods[period]])], axis=0)
    return {
        "name": answer.horizon.base.resources.names[: len(used)],
        "capacity": capacity[: len(used)],
        "used": used,
        "extra": _amounts(answer, period, "extra"),
        "slack": _amounts(answer, period, "slack"),
        **_explained(
            answer,
            period,
            len(used),
            shadow_price="resources.up",
            shadow_price_down="resources.down",
            capacity_low="resources.low",
            capacity_high="resources.high",
        ),
    }


def _rules(answer: "Answer", period: int | None = None) -> list[dict[str, Any]]:
    if answer.plan is None:
        return []
    periods = answer.plan.account.periods
    slack = [p.rule_slack for p in (periods if period is None else [periods[period]])]
    names = tuple(rule.name for rule in answer.horizon.base.rules)
    worth = _explained(answer, period, len(names), shadow_price="rules.up", shadow_price_down="rules.down")
    return records({"name": names, "slack": np.sum(slack, axis=0), **worth})


def _figures(figures: Mapping[str, float | None] | None) -> dict[str, float | None] | None:
    return None if figures is None else {key: known(value) for key, value in figures.items()}


def _periods(answer: "Answer") -> list[dict[str, Any]]:
    if answer.plan is None or not answer.horizon.has_periods:
        return []
    names = answer.horizon.base.products.names
    return [
        {
            "name": answer.horizon.names[index],
            "totals": _figures(period.totals),
            "products": records(product_columns(answer, index)),
            "resources": records(resource_columns(answer, index)),
            "rules": _rules(answer, index),
            "added": [names[i] for i in np.flatnonzero(period.added)],
            "dropped": [names[i] for i in np.flatnonzero(period.dropped)],
        }
        for index, period in enumerate(answer.plan.account.periods)
    ]


def _limit(limit: Limit) -> dict[str, Any]:
    return {
        "name": limit.name,
        "field": limit.column.en,
        "sheet": limit.cell.sheet,
        "cell": limit.cell.address,
        "period": limit.period,
    }


def _answer(answer: "Answer") -> dict[str, Any]:
    plan, diagnosis = answer.plan, answer.diagnosis or Diagnosis()
    return {
        "status": answer.status.value,
        "gap": answer.gap,
        "totals": _figures(plan.totals if plan else None),
        "break_even": _figures(plan.break_even if plan else None),
        "products": records(product_columns(answer)) if plan else None,
        "resources": records(resource_columns(answer)),
        "rules": _rules(answer),
        "estimated": bool(answer.sensitivity and answer.sensitivity.estimated),
        "conflict": [_limit(limit) for limit in diagnosis.conflict],
        "repairs": [{**_limit(repair.limit), "needed": known(repair.needed)} for repair in diagnosis.repairs],
        "unlimited": [limit.name for limit in diagnosis.unlimited],
    }


def _mix(run: MixRun) -> dict[str, Any]:
    bundle = ("bundle_price", "bundle_cost", "bundle_margin", "margin_ratio", "break_even_bundles", "max_bundles")
    return {
        "name": run.name,
        **{key: known(getattr(run, key)) for key in bundle},
        "break_even": _figures(run.break_even),
        "limited_by": run.limited_by,
        "feasible": run.feasible,
        "reason": breaches_phrase(run.checks) or None,
        **{key: known(run.totals[key]) if run.totals else None for key in ("revenue", "profit", "profit_after_tax")},
    }


def _current(result: "Result") -> dict[str, Any] | None:
    if (current := result.current) is None:
        return None
    return {
        **{key: known(current.totals[key]) for key in ("revenue", "contribution", "profit", "profit_after_tax")},
        "feasible": current.feasible,
        "reason": breaches_phrase(current.checks) or None,
        "break_even": _figures(current.break_even),
        "gain": known(result.gain),
    }


def _simulation(result: "Result") -> dict[str, Any] | None:
    if (simulation := result.simulation) is None:
        return None
    spreads = {"replanned": simulation.replanned_spread, "kept": simulation.kept_spread}
    return {
        "trials": simulation.trials,
        "infeasible_trials": simulation.infeasible_trials,
        **{key: asdict(spread) if spread else None for key, spread in spreads.items()},
    }


def to_dict(result: "Result") -> dict[str, Any]:
    return {
        **_answer(result.answer),
        "output": None,
        "messages": [asdict(message) for message in result.messages],
        "findings": list(result.findings),
        "mixes": [_mix(run) for run in result.mixes],
        "current": _current(result),
        "simplex": [
            {
                "objective": float(t.objective),
                "entering": t.entering and name_of(t.entering.subject),
                "leaving": t.leaving and name_of(t.leaving.subject),
                "phase": min(int(t.phase), 2),
            }
            for t in result.simplex
        ],
        "scenarios": [
            {"name": s.name, **_answer(s.answer), "kept_profit": s.kept.totals.profit if s.kept else None}
            for s in result.scenarios
        ],
        "periods": _periods(result.answer),
        "simulation": _simulation(result),
    }
