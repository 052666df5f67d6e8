"""Lays a Solver model out as the template's products, resources and settings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mixsheet.common.tolerances import DUST, ROUNDING
from mixsheet.i18n import _
from mixsheet.inputs.solver_import.labels import Saved, area_names, label_above, label_left_of
from mixsheet.inputs.solver_import.model import ImportedConstraint, ImportedModel
from mixsheet.inputs.solver_import.prices import find_prices
from mixsheet.inputs.solver_import.references import Place
from mixsheet.inputs.solver_import.set_ups import SetUp, find_set_ups
from mixsheet.inputs.solver_import.tracer import FormulaTracer
from mixsheet.inputs.template.filling import Entry, Filling, NamedColumn
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import normalise
from mixsheet.messages import Code, Log
from mixsheet.problem import schema
from mixsheet.problem.choices import Direction

_OPPOSITE = {
    Direction.AT_MOST: Direction.AT_LEAST,
    Direction.AT_LEAST: Direction.AT_MOST,
    Direction.EXACTLY: Direction.EXACTLY,
}
# How far Solver leaves a quantity from a whole number, as a share of it.
_SOLVER_NOISE = 10 * ROUNDING
# A cost is a price less a margin, and these decimals leave out the rounding of that subtraction.
_COST_DECIMALS = 12
# A sheet's name this short, such as "Sheet1", is a poorer title than the file's.
_MAX_GENERIC_NAME_LENGTH = 10


class ModelConverter:
    """One attempt at filling the template. Without `use_labels`, products and resources are named by their cells."""

    def __init__(self, tracer: FormulaTracer, model: ImportedModel, use_labels: bool) -> None:
        self._model = model
        self._label_cells: Saved = tracer.saved if use_labels else {}
        self._set_ups = find_set_ups(model)
        switches = {set_up.switch for set_up in self._set_ups.values()}
        # The indexes of the decisions that become products.
        self.products = [index for index in range(len(model.decisions)) if index not in switches]
        self._prices = find_prices(tracer, model, self.products)
        self._has_saved_plan = _has_saved_plan(model)

        self._decision_labels: dict[Place, str] = {}
        for area in model.decision_areas:
            self._decision_labels.update(zip(area.ravel(), area_names(self._label_cells, area)))
        # The rows of the sheet that says which cell each entry came from.
        self._origin = [[_("Sheet"), _("Name"), _("Field"), _("From the cell")]]

    def filling(self, file_name: str, log: Log) -> Filling:
        """What goes into the template. What the user should know of it goes to `log`."""
        objective_place = self._model.objective_place
        products = self._product_entries()
        resources = self._resource_entries(products)
        self._record_origin(schema.PRODUCTS, "", _("Objective"), objective_place)

        product_rows = list(products.values())
        settings: dict[str, object] = {"title": _title(objective_place.sheet, file_name)}
        constant = _tidy(self._model.objective.constant)
        if constant < 0:
            settings["fixed_costs"] = -constant
        elif constant > 0:
            product_rows.append(self._fixed_income_entry(constant, log))

        if not self._prices:
            advice = _(
                "Only margins were found. Type each product's Price on Products to get revenue and break-even sales."
            )
            log.note(Code.MARGIN_ONLY, objective_place.cell, advice)
        about = _(
            "Imported from the Solver model on the sheet “{sheet}” of {file}. The saved quantities are the Current "
            "sales.",
            sheet=objective_place.sheet,
            file=file_name,
        )
        return Filling(about, settings, {"resources": resources, "products": product_rows}, self._origin)

    def _record_origin(self, sheet: schema.Sheet, name: str, field: str, place: Place) -> None:
        self._origin.append([sheet.label, name, field, str(place.cell)])

    def _product_entries(self) -> dict[int, Entry]:
        """The rows of Products, by the index of their decision."""
        places = [self._model.decisions[index].place for index in self.products]
        labels = [self._decision_labels[place] for place in places]
        names = _distinct_names(labels, places)
        return {index: self._product_entry(index, name) for index, name in zip(self.products, names)}

    def _product_entry(self, index: int, name: str) -> Entry:
        decision = self._model.decisions[index]
        entry: Entry = {"name": name, "min_sales": decision.lower or None, "max_sales": decision.upper}
        self._record_origin(schema.PRODUCTS, name, schema.PRODUCTS["current"].label, decision.place)
        entry.update(self._money_fields(index, name))
        for place in dict.fromkeys(decision.bounds_from):
            self._record_origin(schema.PRODUCTS, name, _("Sales limit"), place)
        if self._has_saved_plan:
            entry["current"] = _without_noise(decision.saved)
        if decision.whole:
            yes, _no = schema.YES_NO
            entry["whole"] = yes
        if index in self._set_ups:
            entry.update(self._set_up_fields(self._set_ups[index], name))
        return entry

    def _money_fields(self, index: int, name: str) -> Entry:
        """The price and the cost if the prices were found, and otherwise the margin."""
        margin = self._model.margin(index)
        if index not in self._prices:
            return {"margin": _tidy(margin)}
        price = self._prices[index]
        if price.place is not None:
            self._record_origin(schema.PRODUCTS, name, schema.PRODUCTS["price"].label, price.place)
        cost = _tidy(round(price.value - margin, _COST_DECIMALS))
        return {"price": price.value, "cost": max(cost, 0.0)}

    def _set_up_fields(self, set_up: SetUp, name: str) -> Entry:
        """The cost of the switch, and the tighter of its limit and the product's own."""
        switch = self._model.decisions[set_up.switch]
        self._record_origin(schema.PRODUCTS, name, schema.PRODUCTS["fixed_cost"].label, switch.place)
        max_sales = _tidy(set_up.upper)
        own_upper = self._model.decisions[set_up.quantity].upper
        if own_upper is not None:
            max_sales = min(max_sales, own_upper)
        return {"fixed_cost": _tidy(-self._model.margin(set_up.switch)), "max_sales": max_sales}

    def _fixed_income_entry(self, income: float, log: Log) -> Entry:
        """The template has fixed costs but no fixed income, so that becomes a product."""
        name = _("Fixed income")
        text = _("The objective adds a constant. It became the product “{product}”, sold exactly once.", product=name)
        log.note(Code.IMPORTED, self._model.objective_place.cell, text)
        current = 1 if self._has_saved_plan else None
        return {"name": name, "margin": income, "min_sales": 1, "max_sales": 1, "current": current}

    def _resource_entries(self, products: dict[int, Entry]) -> list[Entry]:
        """The rows of Resources. Each resource also adds a column to the products, with what they use of it."""
        links = [set_up.link for set_up in self._set_ups.values()]
        constraints = [constraint for constraint in self._model.constraints if constraint not in links]
        labels = [self._constraint_label(constraint) for constraint in constraints]
        places = [constraint.place for constraint in constraints]
        # A resource heads a column of Products, so it must not be called as one of that sheet's own columns is.
        names = _distinct_names(labels, places, reserved=Glossary(schema.PRODUCTS.columns))

        resources: list[Entry] = []
        for name, constraint in zip(names, constraints):
            constraint = _with_limit_not_negative(constraint)
            direction = next(term for term in schema.DIRECTIONS if term.key == constraint.direction)
            resources.append({"name": name, "capacity": _tidy(constraint.limit), "direction": direction})
            self._record_origin(schema.RESOURCES, name, schema.RESOURCES["capacity"].label, constraint.place)
            usage_column = NamedColumn(name)
            for index, product in products.items():
                product[usage_column] = None
                if index in constraint.terms:
                    product[usage_column] = _tidy(constraint.terms[index])
        return resources

    def _constraint_label(self, constraint: ImportedConstraint) -> str:
        product = self._decision_labels.get(constraint.place)
        if product:
            return _("Limit on {product}", product=product)
        left = label_left_of(self._label_cells, constraint.place)
        above = label_above(self._label_cells, constraint.place)
        # The constraints of one row share the label on their left, and the one above tells them apart.
        if constraint.across and left and above:
            return f"{left}, {above}"
        return left or above


def _tidy(value: float) -> float:
    """Rounded to the 15 digits that Excel keeps. Adding 0 turns -0 into 0."""
    return float(f"{value:.15g}") + 0.0


def _without_noise(quantity: float) -> float:
    """Solver leaves quantities such as 559.9999999, which stands for 560."""
    nearest = round(quantity)
    if abs(quantity - nearest) <= DUST + _SOLVER_NOISE * abs(quantity):
        return float(nearest)
    return quantity


def _has_saved_plan(model: ImportedModel) -> bool:
    """Whether the saved quantities can be the Current sales: not all of them are 0, and none is negative."""
    quantities = [decision.saved for decision in model.decisions]
    return any(quantities) and all(quantity > -DUST for quantity in quantities)


def _title(sheet_name: str, file_name: str) -> str:
    if len(sheet_name) > _MAX_GENERIC_NAME_LENGTH:
        return sheet_name
    return file_name


def _with_limit_not_negative(constraint: ImportedConstraint) -> ImportedConstraint:
    """A capacity cannot be negative, so x - y <= -5 becomes -x + y >= 5."""
    if constraint.limit < 0:
        terms = {decision: -coefficient for decision, coefficient in constraint.terms.items()}
        return replace(constraint, terms=terms, direction=_OPPOSITE[constraint.direction], limit=-constraint.limit)
    return constraint


def _distinct_names(labels: Sequence[str], places: Sequence[Place], reserved: Glossary | None = None) -> list[str]:
    """A name for each label. One that is missing, repeated or reserved gets its cell's address: "Oven D5".

    Two constraints on one cell share its address too, so the later ones are numbered: "Oven D5 #2".
    """
    label_counts = Counter(normalise(label) for label in labels)
    name_counts: Counter[str] = Counter()
    names = []
    for label, place in zip(labels, places):
        name = label
        is_repeated = label_counts[normalise(label)] > 1
        is_reserved = reserved is not None and reserved.match(label) is not None
        if not label or is_repeated or is_reserved:
            name = f"{label} {place.cell.address}".strip()
        name_counts[name] += 1
        if name_counts[name] > 1:
            name = f"{name} #{name_counts[name]}"
        names.append(name)
    return names
