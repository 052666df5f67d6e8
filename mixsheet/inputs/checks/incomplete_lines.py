"""Warns of a demand line that lacks one of its figures, and so changes nothing."""

from collections.abc import Callable, Sequence

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.i18n import _, listed
from mixsheet.inputs.checks.outlet_cells import has_points, is_given, source_cell
from mixsheet.inputs.quantities.rows import group_by
from mixsheet.messages import Cell, Code, Log
from mixsheet.problem import Problem, schema
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS


def warn_of_incomplete_lines(problem: Problem, is_ever_line: Flags, log: Log) -> None:
    """A line that some period or scenario completes is in use. A price that is held at today's needs no line."""
    outlets = problem.outlets
    given = {key: is_given(problem, key) for key in (*DEMAND_LINE_FIELDS, "max_sales")}
    given["price"] = outlets.price > 0
    is_held = (outlets.min_price == outlets.price) & (outlets.max_price == outlets.price)
    is_shut = np.append(problem.roles.has_markets, np.zeros(len(problem.markets), dtype=bool))
    is_judged = ~is_ever_line & ~is_held & ~is_shut

    def advice(outlet: int) -> str:
        if outlet < len(problem.products) or given["max_sales"][outlet]:
            return ""
        return _("A market needs a Max sales of its own: that on Products only limits the total.")

    def cell_of(key: str, outlet: int) -> Cell:
        return source_cell(problem, key, outlet)

    has_price_points = has_points(problem)
    warn_of_figures_beside_points(given, is_judged & has_price_points, problem.outlet_names, cell_of, log)
    warn_of_missing_figures(given, is_judged & ~has_price_points, problem.outlet_names, cell_of, advice, log)


def warn_of_figures_beside_points(
    given: dict[str, Flags], is_judged: Flags, names: Sequence[str], cell_of: Callable[[str, int], Cell], log: Log
) -> None:
    """`is_judged` flags rows with price points. Completing a line there would only be refused."""
    has_some = np.any([given[key] for key in DEMAND_LINE_FIELDS], axis=0)
    rows = np.flatnonzero(is_judged & has_some).tolist()
    if rows:
        key = next(key for key in DEMAND_LINE_FIELDS if given[key][rows[0]])
        text = no_effect_on_points(listed([f"“{names[row]}”" for row in rows]))
        log.warning(Code.NO_EFFECT, cell_of(key, rows[0]), text)


def no_effect_on_points(names: str) -> str:
    """The warning for a figure of a demand line that is given to what has price points."""
    return _(
        "For {names}, the price is chosen among the Price points, to which Elasticity, Min price and Max price do not "
        "apply. To keep the price within limits, remove the points outside them.",
        names=names,
    )


def warn_of_missing_figures(
    given: dict[str, Flags],
    is_judged: Flags,
    names: Sequence[str],
    cell_of: Callable[[str, int], Cell],
    advice: Callable[[int], str],
    log: Log,
) -> None:
    """One warning for all the rows that lack the same figures. `given` has flags by row, for each column's key."""
    has_some = np.any([given[key] for key in DEMAND_LINE_FIELDS], axis=0)
    has_all = np.all(list(given.values()), axis=0)
    incomplete = np.flatnonzero(is_judged & has_some & ~has_all)
    for rows in group_by(incomplete, [flags.astype(np.intp) for flags in given.values()]):
        first = int(rows[0])
        typed = [key for key in DEMAND_LINE_FIELDS if given[key][first]]
        missing = [key for key in given if not given[key][first]]
        text = _(
            "For {names}, nothing is changed by {typed} alone. To have the price chosen, also give {missing}.",
            names=listed([f"“{names[row]}”" for row in rows]),
            typed=_labels(typed),
            missing=_labels(missing),
        )
        log.warning(Code.NO_EFFECT, cell_of(typed[0], first), f"{text} {advice(first)}".strip())


def _labels(keys: list[str]) -> str:
    return listed([schema.PRODUCTS[key].label for key in keys])
