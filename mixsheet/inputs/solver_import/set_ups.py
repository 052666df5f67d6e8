"""Recognises a fixed charge, which the template holds as a product's fixed cost.

Solver models state one with a yes/no cell, the switch, that costs something and allows a quantity:

    quantity <= upper × switch
"""

from typing import NamedTuple

from mixsheet.inputs.solver_import.model import ImportedConstraint, ImportedModel
from mixsheet.problem.choices import Direction


class SetUp(NamedTuple):
    """A switch that does nothing but allow one quantity at a cost. Both are indexes of decisions."""

    quantity: int
    switch: int
    link: ImportedConstraint  # the constraint that ties the two
    upper: float  # the most that the switch allows


def find_set_ups(model: ImportedModel) -> dict[int, SetUp]:
    """The set-ups, by the index of the quantity that each allows."""
    found: dict[int, SetUp] = {}
    for index in range(len(model.decisions)):
        set_up = _set_up_switched_by(model, index)
        if set_up is not None:
            found.setdefault(set_up.quantity, set_up)
    # A switch that another switch allows must stay a product, to carry that one's cost.
    return {quantity: set_up for quantity, set_up in found.items() if set_up.switch not in found}


def _set_up_switched_by(model: ImportedModel, switch: int) -> SetUp | None:
    if not _is_costly_yes_no(model, switch):
        return None
    uses = [constraint for constraint in model.constraints if switch in constraint.terms]
    if len(uses) != 1:
        return None
    link = uses[0]
    if len(link.terms) != 2 or link.limit != 0 or link.direction == Direction.EXACTLY:
        return None

    # As a × quantity + b × switch <= 0 with a > 0, the link gives upper = -b / a.
    (quantity,) = link.terms.keys() - {switch}
    a = link.terms[quantity]
    b = link.terms[switch]
    if link.direction == Direction.AT_LEAST:
        a = -a
        b = -b
    upper = -b / a
    lower = model.decisions[quantity].lower or 0
    if a > 0 and upper > 0 and upper >= lower:
        return SetUp(quantity, switch, link, upper)
    return None


def _is_costly_yes_no(model: ImportedModel, index: int) -> bool:
    decision = model.decisions[index]
    is_yes_no = decision.whole and decision.upper == 1 and not decision.lower
    return is_yes_no and model.margin(index) < 0
