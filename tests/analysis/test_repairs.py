"""Conflicts and their repairs, checked by editing the input and solving again without mixsheet."""

import copy
import math
import random
from collections import defaultdict
from functools import cache

import numpy as np
import pytest
from oracle import Linear, by_enumeration, sheets_of, tiny_problem
from scipy.optimize import Bounds, LinearConstraint, milp
from support import answer, rows_of, solved

from mixsheet.analysis.conflicts import repairs as repair_search
from mixsheet.analysis.conflicts import shares
from mixsheet.analysis.conflicts.diagnosis import Least

LIMITS = ("Min sales", "Max sales", "Min lot", "Closing stock", "Max stock", "Capacity", "Extra capacity", "Value")
PERIODS = ["Applies to", "Field", "How", "May", "June"]
RULES = ["Applies to", "Direction", "Value", "Of"]
AMPLE = 2000  # more than any plan of these tests makes
SLIGHTLY_LESS = 0.98
IMPOSSIBLE = [p for seed in range(90) if (p := Linear(seed, round_numbers=seed % 2, hard=True)).best() is None]


@pytest.mark.parametrize("problem", IMPOSSIBLE)
def test_a_conflict_is_infeasible_as_a_whole_and_feasible_without_any_member(problem):
    conflict = {(limit["field"], int(limit["name"][1:])) for limit in answer(problem.sheets())["conflict"]}

    def has_plan(kept):
        lifted = {"Capacity": ("capacity", math.nan), "Min sales": ("least", 0), "Max sales": ("most", math.inf)}
        changes = {
            key: ([i for i in range(len(getattr(problem, key))) if (field, i) not in kept], value)
            for field, (key, value) in lifted.items()
        }
        return problem.best(margin=(slice(None), 0), **changes) is not None

    assert not has_plan(conflict)
    assert all(has_plan(conflict - {member}) for member in conflict)


@pytest.mark.parametrize("problem", IMPOSSIBLE)
def test_the_repairs_allow_a_plan_and_each_is_needed(problem):
    repairs = answer(problem.sheets())["repairs"]

    def has_plan(made):
        fields = {"Capacity": "capacity", "Min sales": "least", "Max sales": "most"}
        own = {key: [repair for repair in made if repair["field"] == field] for field, key in fields.items()}
        return (
            problem.best(
                **{key: ([int(r["name"][1:]) for r in some], [r["needed"] for r in some]) for key, some in own.items()}
            )
            is not None
        )

    assert has_plan(repairs)
    assert not any(has_plan([other for other in repairs if other is not repair]) for repair in repairs)


def tight_business(seed):
    """Two or three products with orders, lots and rules that often clash. A third have two periods and stock."""
    draw = random.Random(seed)
    has_periods = seed % 3 == 0

    def maybe(chance, low, high):
        return draw.randint(low, high) if draw.random() < chance else None

    products = []
    for index in range(draw.randint(2, 3)):
        orders = maybe(0.6, 2, 12)
        product = {"Product": f"P{index}", "Price": 9, "Variable cost": 4, "Whole units": draw.choice(["yes", "no"])}
        product |= {"Min sales": orders, "Max sales": (orders or 1) + draw.randint(0, 9), "Min lot": maybe(0.3, 5, 25)}
        product |= {"Oven": draw.randint(1, 3), "Line": draw.randint(1, 3)}
        if has_periods:
            closing = maybe(0.4, 1, 5)
            product |= {"Opening stock": maybe(0.3, 1, 30), "Closing stock": closing}
            product |= {"Max stock": (closing or 1) + draw.randint(0, 6)}
        products.append(product)
    oven = {"Resource": "Oven", "Capacity": draw.randint(15, 70), "Multiplier": draw.choice([1, 1, 0.5, 2])}
    if draw.random() < 0.4:
        oven |= {"Extra cost": 1, "Extra capacity": draw.randint(5, 90), "Extra block": maybe(0.5, 4, 7)}
    direction = draw.choice(["at most", "at most", "at least", "exactly"])
    line = {"Resource": "Line", "Capacity": draw.randint(20, 70), "Direction": direction}
    sheets = {"Products": rows_of(products), "Resources": rows_of([oven, line])}

    rules = []
    for _ in range(draw.choice([0, 1, 1, 1, 2])):
        one, other = draw.sample([product["Product"] for product in products], 2)
        rule = {
            "Applies to": one,
            "Measure": "units",
            "Direction": draw.choice(["at most", "at least"] * 2 + ["exactly"]),
        }
        kinds = [
            {"Value": draw.randint(1, 9) / 10, "Of": "All"},
            {"Value": draw.choice([0.25, 0.5, 2, 3]), "Of": other},
            {"Value": draw.randint(1, 20)},
            {"Applies to": "All", "Measure": "on sale", "Direction": "at most", "Value": 1},
        ]
        rules.append(rule | draw.choices(kinds, weights=[3, 2, 1, 1])[0])
    if rules:
        sheets["Rules"] = rows_of(rules)
    if has_periods:
        sheets["Periods"] = [PERIODS, ["P0", "Price", "set", 9, 10]]
    return sheets


def records(sheets, name):
    header, *rows = sheets.get(name, [[]])
    return [defaultdict(lambda: None, zip(header, row)) for row in rows]


class Programme:
    """Rows over named variables, for SciPy."""

    def __init__(self):
        self.rows = []
        self.whole = set()

    def require(self, terms, direction, limit):
        lower = -math.inf if direction == "at most" else limit
        upper = math.inf if direction == "at least" else limit
        self.rows.append((terms, lower, upper))

    def has_solution(self):
        names = list(dict.fromkeys(name for terms, _, _ in self.rows for name in terms))
        terms, lower, upper = zip(*self.rows)
        rows = LinearConstraint([[row.get(name, 0) for name in names] for row in terms], lower, upper)
        is_whole = [name in self.whole for name in names]
        return milp(np.zeros(len(names)), constraints=rows, integrality=is_whole, bounds=Bounds(0, AMPLE)).success


def require_product(programme, product, period, is_last):
    name = product["Product"]
    sold, made, held, runs, listed = ((what, name, period) for what in ("sold", "made", "held", "runs", "listed"))
    programme.whole |= {runs, listed} | ({sold, made} if product["Whole units"] == "yes" else set())
    balance = {sold: 1, held: 1, made: -1}
    if period == 0:
        programme.require(balance, "exactly", product["Opening stock"] or 0)
    else:
        programme.require(balance | {("held", name, period - 1): -1}, "exactly", 0)
    programme.require({sold: 1}, "at least", product["Min sales"] or 0)
    programme.require({sold: 1}, "at most", product["Max sales"])
    programme.require({sold: 1, listed: -product["Max sales"]}, "at most", 0)
    programme.require({held: 1}, "at least", is_last * (product["Closing stock"] or 0))
    programme.require({held: 1}, "at most", product["Max stock"] or 0)
    programme.require({made: 1, runs: -(product["Min lot"] or 0)}, "at least", 0)
    programme.require({made: 1, runs: -product["Max sales"] - (product["Max stock"] or 0)}, "at most", 0)


def scipy_finds_a_plan(sheets):
    """For the sheets of `tight_business`."""
    programme = Programme()
    products = records(sheets, "Products")
    periods = range(2 if "Periods" in sheets else 1)
    for period in periods:
        for product in products:
            require_product(programme, product, period, is_last=period == periods[-1])
        for resource in records(sheets, "Resources"):
            used = {("made", product["Product"], period): product[resource["Resource"]] for product in products}
            extra = resource["Extra capacity"] or 0
            if resource["Extra block"]:
                extra -= extra % resource["Extra block"]
            capacity = resource["Capacity"] * (resource["Multiplier"] or 1) + extra
            programme.require(used, resource["Direction"] or "at most", capacity)
        for rule in records(sheets, "Rules"):
            counted = "listed" if rule["Measure"] == "on sale" else "sold"
            terms = {}
            for name in (product["Product"] for product in products):
                weight = (rule["Applies to"] in (name, "All")) - rule["Value"] * (rule["Of"] in (name, "All"))
                terms[counted, name, period] = weight
            programme.require(terms, rule["Direction"], 0 if rule["Of"] else rule["Value"])
    return programme.has_solution()


def with_typed(sheets, values):
    """`values` are by sheet, row and column."""
    sheets = copy.deepcopy(sheets)
    for (sheet, row, column), value in values.items():
        sheets[sheet][row][column] = value
    return sheets


def place_of(repair):
    sheet, address = repair.limit.cell
    return sheet, int(address[1:]) - 1, ord(address[0]) - ord("A")


def to_type(diagnosis):
    return {place_of(repair): repair.to_type for repair in diagnosis.repairs}


def limits_in(sheets, fields=LIMITS):
    """The value of each cell that holds a limit, by its place."""
    return {
        (sheet, row, column): cells[column]
        for sheet in ("Products", "Resources", "Rules")
        for row, cells in enumerate(sheets.get(sheet, [])[1:], start=1)
        for column, field in enumerate(sheets[sheet][0])
        if field in fields and cells[column]
    }


def size_of(sheets, diagnosis):
    old = limits_in(sheets)
    return sum(abs(repair.needed / old[place_of(repair)] - 1) for repair in diagnosis.repairs)


def smaller_changes(sheets, diagnosis):
    """Each cell that the claim covers, moved either way by less than the repair's size. Then pairs, sharing it."""
    budget = size_of(sheets, diagnosis) * SLIGHTLY_LESS
    moves = [(place, old, sign) for place, old in limits_in(sheets).items() for sign in (1, -1)]
    if diagnosis.least == Least.RISE_IN_CAPACITY:
        moves = [(place, old, 1) for place, old in limits_in(sheets, ["Capacity"]).items()]

    def moved(move, share):
        place, old, sign = move
        return {place: max(old * (1 + sign * share * budget), 0)}

    yield from (moved(move, 1) for move in moves)
    draw = random.Random(0)
    repaired = [move for move in moves if move[0] in to_type(diagnosis) or move[0][0] == "Rules"]
    for _ in range(20):
        share = draw.random()
        yield moved(draw.choice(repaired), share) | moved(draw.choice(repaired), 1 - share)


@cache
def diagnosis_of_business(seed):
    return diagnosis_of(tight_business(seed))


def diagnosis_of(sheets):
    return solved(sheets, solver="highs").answer.diagnosis


SEEDS = [seed for seed in range(75) if not scipy_finds_a_plan(tight_business(seed))]


@pytest.mark.parametrize("seed", SEEDS)
def test_typing_the_values_gives_a_plan(seed):
    repaired = with_typed(tight_business(seed), to_type(diagnosis_of_business(seed)))
    assert scipy_finds_a_plan(repaired)
    assert answer(repaired, solver="highs")["status"] == "optimal"


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_called_the_least_cannot_be_trimmed_nor_beaten_by_other_cells(seed):
    sheets = tight_business(seed)
    diagnosis = diagnosis_of_business(seed)
    if diagnosis.least is None:
        # The proof may stay open only where share rules pull together, or where one must be met exactly.
        directions = [rule["Direction"] for rule in records(sheets, "Rules") if rule["Of"]]
        assert len(directions) > 1 or directions == ["exactly"]
        return
    margin = size_of(sheets, diagnosis) * (1 - SLIGHTLY_LESS)
    for repair in diagnosis.repairs:
        trimmed = repair.needed - math.copysign(margin * repair.limit.value, repair.needed - repair.limit.value)
        assert not scipy_finds_a_plan(with_typed(sheets, to_type(diagnosis) | {place_of(repair): trimmed}))
    for values in smaller_changes(sheets, diagnosis):
        assert not scipy_finds_a_plan(with_typed(sheets, values)), values


def test_the_random_businesses_reach_every_kind_of_repair():
    diagnoses = [diagnosis_of_business(seed) for seed in SEEDS]
    assert {diagnosis.least for diagnosis in diagnoses} >= set(Least)
    fields = {repair.limit.column.label for diagnosis in diagnoses for repair in diagnosis.repairs}
    assert fields >= {"Min sales", "Max sales", "Min lot", "Max stock", "Capacity", "Value"}


def spec_with(spec, values):
    """The oracle's problem with values typed into its sheets."""
    spec = copy.deepcopy(spec)
    sheets = sheets_of(spec)
    for (sheet, row, column), value in values.items():
        if sheet == "Settings":
            spec["floor"] = value
        else:
            spec[sheet.lower()][row - 1][sheets[sheet][0][column]] = value
    return spec


@pytest.mark.parametrize("spec", [spec for seed in range(150) if by_enumeration(spec := tiny_problem(seed)) is None])
def test_with_tiers_and_range_costs_the_repair_works_and_no_one_cell_beats_the_least(spec):
    sheets = sheets_of(spec)
    diagnosis = diagnosis_of(sheets)
    assert answer(with_typed(sheets, to_type(diagnosis)), solver="highs")["status"] == "optimal"
    if diagnosis.least != Least.CHANGE:
        return
    budget = SLIGHTLY_LESS * sum(abs(repair.needed / repair.limit.value - 1) for repair in diagnosis.repairs)
    for place, old in limits_in(sheets).items():
        # The oracle takes a limit of 0 for a blank.
        for value in (old * (1 + budget), max(old * (1 - budget), 0.01)):
            assert by_enumeration(spec_with(spec, {place: value})) is None


def ordered(first, second, **others):
    """Sheets in which each of two products must sell exactly this much."""
    products = [["Product", "Margin", "Min sales", "Max sales"], ["A", 1, first, first], ["B", 1, second, second]]
    return {"Products": products, **others}


def oven_for(orders, **oven):
    return {
        "Products": [["Product", "Margin", "Min sales", "Oven"], ["A", 1, orders, 1]],
        "Resources": rows_of([{"Resource": "Oven", "Capacity": 100} | oven]),
    }


def changes_of(diagnosis):
    return [(str(repair.limit.cell), repair.limit.period, repair.to_type) for repair in diagnosis.repairs]


def test_a_share_gives_way_where_that_is_the_smallest_change():
    # A is 60% of 1,000. From 66% that is 9%; 776.5 of A would be 29% more, and 309.1 of B 23% less.
    diagnosis = diagnosis_of(ordered(600, 400, Rules=[RULES, ["A", "at least", 0.66, "All"]]))
    assert changes_of(diagnosis) == [("Rules!C2", None, 0.6)]
    assert diagnosis.least == Least.CHANGE


def test_an_order_gives_way_where_the_share_would_change_more():
    # To raise 1% to 2% doubles it. To halve the order is less: 0.98 is 1% of 98.
    diagnosis = diagnosis_of(ordered(1.96, 98, Rules=[RULES, ["A", "at most", 0.01, "B"]]))
    assert changes_of(diagnosis) == [("Products!C2", None, 0.98)]


def test_a_share_and_a_market_give_way_together_where_that_is_less_than_either():
    # Ten orders need 9 times the ratio or 9 times the market, which is 800%. Three times each is 400%.
    products = [["Product", "Margin", "Min sales", "Max sales"], *([f"A{n}", 1, 9, 9] for n in range(10))]
    rules = [RULES, ["All", "at most", 1000, "B"]]
    diagnosis = diagnosis_of({"Products": [*products, ["B", 1, None, 0.01]], "Rules": rules})
    assert [repair.needed / repair.limit.value for repair in diagnosis.repairs] == pytest.approx([3, 3], rel=0.1)
    assert diagnosis.least == Least.CHANGE


def test_a_proof_that_is_cut_short_claims_nothing(monkeypatch):
    monkeypatch.setattr(shares, "MAX_TRIES", 0)
    assert diagnosis_of(ordered(600, 400, Rules=[RULES, ["A", "at least", 0.66, "All"]])).least is None


def test_a_search_that_is_cut_short_claims_nothing(monkeypatch):
    search = repair_search.least_rise_in_capacity
    monkeypatch.setattr(repair_search, "least_rise_in_capacity", lambda *args: search(*args)._replace(is_least=False))
    assert diagnosis_of(oven_for(120)).least is None


def test_a_capacity_is_given_as_it_is_typed_before_its_multiplier():
    assert changes_of(diagnosis_of(oven_for(60, Multiplier=0.5))) == [("Resources!B2", None, 120)]


def test_a_resource_that_its_multiplier_shuts_is_opened_before_an_order_is_given_up():
    diagnosis = diagnosis_of(oven_for(60, Multiplier=0))
    assert changes_of(diagnosis) == [("Resources!C2", None, 60)]
    assert diagnosis.repairs[0].is_worked_out


@pytest.mark.parametrize("multiplier", [0, 0.5])
def test_the_json_gives_a_capacity_after_its_multiplier(multiplier):
    assert [repair["needed"] for repair in answer(oven_for(60, Multiplier=multiplier))["repairs"]] == [60]


def test_a_cell_that_acts_in_every_period_changes_once():
    # May can make for June: 230 in two periods.
    products = [["Product", "Price", "Variable cost", "Min sales", "Max stock", "Oven"], ["A", 2, 1, 80, 500, 1]]
    periods = [PERIODS, ["A", "Min sales", "set", None, 150]]
    diagnosis = diagnosis_of(oven_for(0) | {"Products": products, "Periods": periods})
    assert changes_of(diagnosis) == [("Resources!B2", None, 115)]


def test_extra_capacity_rises_by_whole_blocks_where_that_is_the_smallest_change():
    # The rule asks for 110 and the market takes 109, so capacity alone cannot do. From 99 to 100 buys a second block.
    oven = {"Resource": "Oven", "Capacity": 10, "Extra cost": 1, "Extra capacity": 99, "Extra block": 50}
    sheets = {
        "Products": [["Product", "Margin", "Max sales", "Oven"], ["A", 1, 109, 1]],
        "Resources": rows_of([oven]),
        "Rules": [RULES, ["A", "at least", 110, None]],
    }
    assert changes_of(diagnosis_of(sheets)) == [("Resources!D2", None, 100), ("Rules!C2", None, 109)]


def test_a_value_that_must_be_met_exactly_keeps_its_digits():
    sheets = oven_for(301, Direction="exactly")
    sheets["Products"] = [["Product", "Margin", "Min sales", "Whole units", "Oven"], ["A", 1, 301, "yes", 1 / 3]]
    diagnosis = diagnosis_of(sheets)
    assert diagnosis.repairs[0].to_type == pytest.approx(301 / 3, abs=1e-9)
    assert answer(with_typed(sheets, to_type(diagnosis)))["status"] == "optimal"


@pytest.mark.parametrize("seed", range(0, 30, 3))
def test_a_vast_floor_with_choices_and_periods_is_repaired(seed):
    sheets = tight_business(seed)
    oven, line = records(sheets, "Resources")
    sheets["Resources"] = rows_of([oven, line | {"Capacity": 1e13, "Direction": "at least"}])
    sheets["Products"] = rows_of([product | {"Product fixed cost": 3} for product in records(sheets, "Products")])
    values = to_type(diagnosis_of(sheets))
    assert ("Resources", 2, 1) in values
    assert scipy_finds_a_plan(with_typed(sheets, values))
