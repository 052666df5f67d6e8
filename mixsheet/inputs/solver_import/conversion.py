"""Lays a Solver model out as the template's products, resources and settings."""

from collections.abc import Sequence

from mixsheet.i18n import _
from mixsheet.inputs.solver_import import labels
from mixsheet.inputs.solver_import.formulas import Place, Tracer
from mixsheet.inputs.solver_import.stored import Constraint, Model
from mixsheet.inputs.template.workbook import Entry, Filling
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import normalise
from mixsheet.messages import Code, Log
from mixsheet.problem import schema
from mixsheet.problem.choices import Direction

OPPOSITE = {
    Direction.AT_MOST: Direction.AT_LEAST,
    Direction.AT_LEAST: Direction.AT_MOST,
    Direction.EXACTLY: Direction.EXACTLY,
}


def _tidy(value: float) -> float:
    return float(f"{value:.15g}") + 0.0


def _distinct(names: Sequence[str], places: Sequence[Place], reserved: Glossary | None = None) -> list[str]:
    """A missing or repeated label gets its cell's address."""
    keys = [normalise(name) for name in names]
    full = [
        name
        if name and keys.count(key) == 1 and not (reserved and reserved.match(name))
        else f"{name} {place.cell.address}".strip()
        for name, key, place in zip(names, keys, places)
    ]
    return [
        name if full[:at].count(name) == 0 else f"{name} #{full[:at].count(name) + 1}" for at, name in enumerate(full)
    ]


def _set_ups(model: Model) -> dict[int, tuple[int, Constraint]]:
    """By quantity: the yes/no cell that does nothing but allow it at a cost, and the constraint that ties them."""
    found: dict[int, tuple[int, Constraint]] = {}
    for index, decision in enumerate(model.decisions):
        uses = [constraint for constraint in model.constraints if index in constraint.terms]
        is_switch = (
            decision.whole and decision.most == 1 and not decision.least and model.objective.terms.get(index, 0) < 0
        )
        if (
            is_switch
            and len(uses) == 1
            and len((tie := uses[0]).terms) == 2
            and tie.limit == 0
            and tie.direction != Direction.EXACTLY
        ):
            other = next(key for key in tie.terms if key != index)
            sign = 1 if tie.direction == Direction.AT_MOST else -1
            most = -tie.terms[index] / tie.terms[other]
            if (
                sign * tie.terms[other] > 0
                and most >= (model.decisions[other].least or 0)
                and most > 0
                and other not in found
            ):
                found[other] = index, tie
    return {other: pair for other, pair in found.items() if pair[0] not in found}


class Conversion:
    def __init__(self, tracer: Tracer, model: Model, use_labels: bool) -> None:
        self.model, self.saved, self.index = model, tracer.saved if use_labels else {}, tracer.decisions
        self.set_ups = _set_ups(model)
        self.switches = {switch for switch, _tie in self.set_ups.values()}
        self.kept = [at for at in range(len(model.decisions)) if at not in self.switches]
        self.margins = [model.objective.terms.get(at, 0.0) for at in range(len(model.decisions))]
        self.labels = {
            place: name
            for area in model.areas
            for place, name in zip(area.ravel(), labels.area_names(self.saved, area))
        }
        places = [model.decisions[at].place for at in self.kept]
        self.names = dict(zip(self.kept, _distinct([self.labels[place] for place in places], places)))
        self.prices = self._prices(tracer)
        self.origin = [[_("Sheet"), _("Name"), _("Field"), _("From the cell")]]

    def _prices(self, tracer: Tracer) -> dict[int, tuple[float, Place | None]]:
        found: dict[int, tuple[float, Place | None]] = {}
        for area in self.model.areas:
            # Cells that earn nothing, such as packaging, may stand beside the products.
            line = [
                place for place in area.ravel() if self.index[place] in self.kept and self.margins[self.index[place]]
            ]
            margins = [self.margins[self.index[place]] for place in line]
            if (
                line
                and 1 in area.shape
                and (cells := labels.prices(tracer.saved, line, margins, self.model.behind_objective))
            ):
                found |= {self.index[place]: (float(tracer.saved[cell]), cell) for place, cell in zip(line, cells)}
        rest = [at for at in self.kept if at not in found]
        if not found or self.model.objective.constant > 0 or any(self.margins[at] for at in rest):
            return {}
        return found | dict.fromkeys(rest, (0.0, None))

    def _trace(self, sheet: schema.Sheet, name: str, field: str, place: Place | None) -> None:
        if place is not None:
            self.origin.append([sheet.label, name, field, str(place.cell)])

    def _product(self, at: int, has_plan: bool) -> Entry:
        decision, name, sheet = self.model.decisions[at], self.names[at], schema.PRODUCTS
        entry: Entry = {"name": name, "min_sales": decision.least or None, "max_sales": decision.most}
        self._trace(sheet, name, sheet["current"].label, decision.place)
        if at in self.prices:
            price, place = self.prices[at]
            entry |= {"price": price, "cost": max(_tidy(round(price - self.margins[at], 12)), 0.0)}
            self._trace(sheet, name, sheet["price"].label, place)
        else:
            entry["margin"] = _tidy(self.margins[at])
        for place in dict.fromkeys(decision.limits_from):
            self._trace(sheet, name, _("Sales limit"), place)
        if has_plan:  # Solver leaves noise such as 559.9999999
            is_noise = abs(decision.saved - round(decision.saved)) <= 1e-6 + 1e-8 * abs(decision.saved)
            entry["current"] = float(round(decision.saved)) if is_noise else decision.saved
        if decision.whole:
            entry["whole"] = schema.YES_NO[0]
        if at in self.set_ups:
            switch, tie = self.set_ups[at]
            most = _tidy(-tie.terms[switch] / tie.terms[at])
            entry |= {
                "fixed_cost": _tidy(-self.margins[switch]),
                "max_sales": most if decision.most is None else min(most, decision.most),
            }
            self._trace(sheet, name, sheet["fixed_cost"].label, self.model.decisions[switch].place)
        return entry

    def _label(self, constraint: Constraint) -> str:
        left, top = labels.beside(self.saved, constraint.place), labels.beside(self.saved, constraint.place, above=True)
        own = self.labels.get(constraint.place)
        return _("Limit on {}", own) if own else f"{left}, {top}" if constraint.across and left and top else left or top

    def filling(self, source: str, log: Log) -> Filling:
        model, goal = self.model, self.model.objective_place
        has_plan = any(d.saved for d in model.decisions) and all(d.saved > -1e-6 for d in model.decisions)
        products = {at: self._product(at, has_plan) for at in self.kept}
        ties = [tie for _switch, tie in self.set_ups.values()]
        constraints = [constraint for constraint in model.constraints if constraint not in ties]
        names = _distinct(
            [self._label(c) for c in constraints], [c.place for c in constraints], Glossary(schema.PRODUCTS.columns)
        )
        resources: list[Entry] = []
        for name, constraint in zip(names, constraints):
            sign = -1 if constraint.limit < 0 else 1
            direction = next(
                term
                for term in schema.DIRECTIONS
                if term.key == (constraint.direction if sign > 0 else OPPOSITE[constraint.direction])
            )
            resources.append({"name": name, "capacity": _tidy(sign * constraint.limit), "direction": direction})
            self._trace(schema.RESOURCES, name, schema.RESOURCES["capacity"].label, constraint.place)
            for at, entry in products.items():
                entry[(name,)] = _tidy(sign * constraint.terms[at]) if at in constraint.terms else None
        rows, settings = (
            list(products.values()),
            dict[str, object](title=goal.sheet if len(goal.sheet) > 10 else source),
        )
        self._trace(schema.PRODUCTS, "", _("Objective"), goal)
        if (constant := _tidy(model.objective.constant)) < 0:
            settings["fixed_costs"] = -constant
        elif constant > 0:
            name = _("Fixed income")
            rows.append(
                {"name": name, "margin": constant, "min_sales": 1, "max_sales": 1, "current": 1 if has_plan else None}
            )
            log.note(
                Code.IMPORTED,
                goal.cell,
                _("The objective adds a constant. It became the product “{}”, sold exactly once.", name),
            )
        if not self.prices:
            log.note(
                Code.MARGIN_ONLY,
                goal.cell,
                _(
                    "Only margins were found. Type each product's Price on Products to get revenue and break-even "
                    "sales."
                ),
            )
        about = _(
            "Imported from the Solver model on the sheet “{}” of {}. The saved quantities are the Current sales.",
            goal.sheet,
            source,
        )
        return Filling(about, settings, {"resources": resources, "products": rows}, self.origin)
