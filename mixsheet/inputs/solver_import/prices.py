"""Finds the products' prices beside a Solver model, whose objective only gives their margins."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mixsheet.common.tolerances import ROUNDING
from mixsheet.inputs.solver_import.labels import Saved, is_line
from mixsheet.inputs.solver_import.model import ImportedModel
from mixsheet.inputs.solver_import.references import Place
from mixsheet.inputs.solver_import.tracer import FormulaTracer
from mixsheet.inputs.text.names import fold

_WORD_FOR_PRICE = re.compile(r"\b(price|preco|prix|precio|revenue|receita)s?\b")
_WORD_FOR_COST = re.compile(r"\b(cost|custo|cout|costo|coste)s?\b")


class Price(NamedTuple):
    """A product's price and the cell that holds it. A product that earns nothing has a price of 0 and no cell."""

    value: float
    place: Place | None


class _NumberLine(NamedTuple):
    """A run of cells that holds a number for each product."""

    places: list[Place]
    values: list[float]


def find_prices(tracer: FormulaTracer, model: ImportedModel, products: list[int]) -> dict[int, Price]:
    """The price of each of these decisions. It is all or none, since some prices alone would give a wrong revenue."""
    # Cells that earn nothing, such as packaging, may stand beside the products.
    earners = {product for product in products if model.margin(product) != 0}
    prices: dict[int, Price] = {}
    for area in model.decision_areas:
        indexes = [tracer.decisions[place] for place in area.ravel()]
        line = [index for index in indexes if index in earners]
        if line and is_line(area):
            prices.update(_prices_of_line(tracer.saved, model, line))

    has_fixed_income = model.objective.constant > 0  # it becomes one more product, whose price is unknown
    if not prices or has_fixed_income or not earners.issubset(prices):
        return {}
    for product in products:
        prices.setdefault(product, Price(0.0, None))
    return prices


def _prices_of_line(saved: Saved, model: ImportedModel, line: list[int]) -> dict[int, Price]:
    """The prices of decisions that stand in one row or one column. Empty if they are not found."""
    decisions = [model.decisions[index].place for index in line]
    margins = [model.margin(index) for index in line]
    found = _price_line(saved, decisions, margins, model.behind_objective)
    if found is None:
        return {}
    return {index: Price(float(value), place) for index, value, place in zip(line, found.values, found.places)}


def _price_line(
    saved: Saved, decisions: Sequence[Place], margins: list[float], behind_objective: set[Place]
) -> _NumberLine | None:
    """The cells that plainly hold the prices of a line of decisions.

    They are labelled as prices, and either a line of costs turns them into the margins, or they are the only such
    line that is level with the decisions and that the objective reads.
    """
    cost_lines = list(_labelled_lines(saved, _WORD_FOR_COST, decisions))
    likely = []
    for line in _labelled_lines(saved, _WORD_FOR_PRICE, decisions):
        if not _could_be_prices(line.values, margins):
            continue
        if any(_give_margins(line.values, costs.values, margins) for costs in cost_lines):
            return line
        if _are_level(line.places, decisions) and behind_objective.issuperset(line.places) and line not in likely:
            likely.append(line)
    if len(likely) == 1:
        return likely[0]
    return None


def _labelled_lines(saved: Saved, word: re.Pattern[str], decisions: Sequence[Place]) -> Iterator[_NumberLine]:
    """The lines with a number for each decision, beside any label that has this word."""
    for label, text in saved.items():
        if not (isinstance(text, str) and word.search(fold(text))):
            continue
        for places in _lines_beside(label, decisions):
            contents = [saved.get(place) for place in places]
            values = [content for content in contents if isinstance(content, int | float)]
            are_distinct = len(set(places)) == len(places)
            if are_distinct and len(values) == len(places):
                yield _NumberLine(places, values)


def _lines_beside(label: Place, decisions: Sequence[Place]) -> list[list[Place]]:
    """The four places where a label's numbers may stand."""
    steps = range(1, len(decisions) + 1)
    in_its_row = [Place(label.sheet, label.row, decision.column) for decision in decisions]
    in_its_column = [Place(label.sheet, decision.row, label.column) for decision in decisions]
    just_right = [label.shifted(right=step) for step in steps]
    just_below = [label.shifted(down=step) for step in steps]
    return [in_its_row, in_its_column, just_right, just_below]


def _could_be_prices(values: list[float], margins: list[float]) -> bool:
    """A price is at least 0 and at least its margin. A line that only repeats the margins tells nothing."""
    return values != margins and all(value >= max(margin, 0) for value, margin in zip(values, margins))


def _give_margins(prices: list[float], costs: list[float], margins: list[float]) -> bool:
    """Whether price - cost = margin for every product."""
    return all(abs(price - cost - margin) <= ROUNDING * price for price, cost, margin in zip(prices, costs, margins))


def _are_level(places: Sequence[Place], decisions: Sequence[Place]) -> bool:
    """Whether each place is in the column of its decision, or each is in the row of its decision."""
    share_columns = all(place.column == decision.column for place, decision in zip(places, decisions))
    share_rows = all(place.row == decision.row for place, decision in zip(places, decisions))
    return share_columns or share_rows
