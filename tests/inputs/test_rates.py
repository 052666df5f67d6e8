"""A rate without a % sign. 0.3 is 30%; so is 30, with a warning; one that could be 0.5% or 50% is never silent."""

import pytest
from pytest import approx
from workshop import COST, PRICE, read, refusal, told, workshop

import mixsheet


def with_commission(*rates, heading="Cost % of price"):
    """The workshop with a rate for each product, in F2:F4."""
    return workshop((heading, *rates))


def with_margin(*margins, heading="Margin (%)"):
    """The workshop with margins in place of its costs, in E2:E4."""
    return workshop((heading, *margins), without=["Variable cost"])


def with_tax_rate(rate, name="Tax rate"):
    """The workshop with a tax rate, in Settings!B2."""
    return workshop(Settings=[["Setting", "Value"], [name, rate]])


def with_rule(value, of="All", heading="Value"):
    """The workshop with one rule on Shelf, whose value is in Rules!C2."""
    return workshop(Rules=[["Applies to", "Direction", heading, "Of"], ["Shelf", "at most", value, of]])


def margins_after(commissions):
    """The margins to expect: price × (1 − commission) − variable cost"""
    return approx([price * (1 - share) - cost for price, share, cost in zip(PRICE, commissions, COST)])


def rate_warnings(*cells):
    """What `told` gives for a warning about a rate at each of these cells of Products."""
    return [("rate", f"Products!{cell}") for cell in cells]


@pytest.mark.parametrize(
    ("typed", "shares"),
    [
        ([0.05, 0.1, 0.5], [0.05, 0.1, 0.5]),
        (["5%", "10%", "0.5%"], [0.05, 0.1, 0.005]),
        ([0.99, "1%", 0], [0.99, 0.01, 0]),
    ],
)
def test_fractions_and_percentages_are_read_without_a_warning(typed, shares):
    problem = read(with_commission(*typed))
    assert problem.products.margin == margins_after(shares)
    assert told(problem) == []


def test_a_number_of_1_or_more_is_in_points_with_a_warning_at_each_cell():
    problem = read(with_commission(1, 2.5, 30))
    assert problem.products.margin == margins_after([0.01, 0.025, 0.3])
    assert told(problem) == rate_warnings("F2", "F3", "F4")
    assert "2.5 was read as 2.5%. Type the % sign to be sure." in [message.text for message in problem.messages]


def doubted_cells(problem):
    """Where a number under 1 was read on one scale, with a warning that it could be on the other."""
    return [cell for code, cell in told(problem) if code == "ambiguous_number"]


@pytest.mark.parametrize(
    ("typed", "shares", "doubted"),
    [
        ([5, 0.05, 0.04], [0.05, 0.05, 0.04], ["Products!F3", "Products!F4"]),
        ([5, 0, None], [0.05, 0, 0], []),
        ([5, "50%", "0.5%"], [0.05, 0.5, 0.005], []),
        # 75% is three times 25%, the most that is still believed.
        ([25, 0.75, 0], [0.25, 0.75, 0], ["Products!F3"]),
        # It is the largest number in points that counts.
        ([2, 0.5, 40], [0.02, 0.5, 0.4], ["Products!F3"]),
    ],
)
def test_a_fraction_beside_points_is_read_with_a_warning(typed, shares, doubted):
    problem = read(with_commission(*typed))
    assert problem.products.margin == margins_after(shares)
    assert doubted_cells(problem) == doubted


def test_under_a_percent_sign_a_column_with_points_is_in_points_throughout():
    problem = read(with_commission(0.5, 20, "50%", heading="Commission (%)"))
    assert problem.products.margin == margins_after([0.005, 0.2, 0.5])
    (doubt,) = [message for message in problem.messages if message.code == "ambiguous_number"]
    assert (doubt.cell, doubt.text) == ("F2", "0.5 was read as 0.5%, but could mean 50%. Type it with the % sign.")


def test_many_warnings_of_points_do_not_hide_the_one_in_doubt():
    rows = [[f"Item {number}", 10, 4, 100, 20] for number in range(15)]
    products = [["Product", "Price", "Variable cost", "Max sales", "Commission"], *rows, ["Pen", 10, 4, 90, 0.5]]
    assert doubted_cells(read({"Products": products})) == ["Products!E17"]


@pytest.mark.parametrize(
    ("lowest", "highest", "max_prices", "doubted"),
    [
        ([-10, 0, -5], [20, 0.5, 5], [240, 70.35, 42], ["H3"]),
        ([-10, 0, -1], [20, 1, 0.5], [240, 70.7, 40.2], ["H4"]),
        ([-10, 0, 0], [0.5, 0, "5%"], [300, 70, 42], ["H2"]),
        ([-10, 0, 0], [20, 1, "0.5%"], [240, 70.7, 40.2], []),
    ],
)
def test_a_price_limit_under_1_is_never_read_silently(lowest, highest, max_prices, doubted):
    problem = read(workshop(("Elasticity", 1, 1, 1), ("Min price (%)", *lowest), ("Max price (%)", *highest)))
    assert problem.outlets.max_price == approx(max_prices)
    assert doubted_cells(problem) == [f"Products!{cell}" for cell in doubted]


def test_markets_have_one_scale_in_a_column_too():
    markets = [["Product", "Market", "Max sales", "Commission (%)"], ["Desk", "Home", 10, 0.5], ["Desk", "Web", 10, 20]]
    problem = read(workshop(Markets=markets))
    assert problem.markets.commission == approx([0.005, 0.2])
    assert doubted_cells(problem) == ["Markets!D2"]


def test_a_multiplier_or_a_share_under_1_percent_is_in_doubt():
    resources = [["Resource", "Capacity", "Multiplier (%)"], ["Shop", 100, 0.85]]
    rules = [
        ["Applies to", "Direction", "Value (%)", "Of"],
        ["Shelf", "at most", 30, "All"],
        ["Desk", "at least", 0.2, "All"],
    ]
    problem = read(workshop(Resources=resources, Rules=rules))
    assert [rule.value for rule in problem.rules] == approx([0.3, 0.002])
    assert sorted(doubted_cells(problem)) == ["Resources!C2", "Rules!C3"]


@pytest.mark.parametrize(
    ("change", "typed", "values", "reading"),
    [
        (["Desk", "Commission", "set"], [0.5, 20], [0.5, 0.2], "50%"),
        (["Desk", "Commission (%)", "add"], [0.5, 20], [0.005, 0.2], "0.5%"),
        (["Desk", "Margin (%)", "set"], [0.5, 20], [0.5, 0.2], "50%"),
        ([None, "Tax rate (%)", "set"], [0.5, 20], [0.5, 0.2], "50%"),
        (["Desk", "Price (%)", "multiply"], [0.9, 110], [0.009, 1.1], "0.9%"),
        (["Desk", "Commission", "set"], [0.5, "20%"], [0.5, 0.2], None),
        (["Desk", "Commission", "multiply"], [0.5, 2], [0.5, 2], None),
    ],
)
def test_changes_that_mix_the_scales_get_a_warning(change, typed, values, reading):
    changes = [["Applies to", "Field", "How", "A", "B"], [*change, *typed]]
    problem = read(workshop(("Commission", "5%", "5%", "5%"), Scenarios=changes))
    assert [variant.edits[0].value for variant in problem.scenarios] == approx(values)
    doubts = [message for message in problem.messages if message.code == "ambiguous_number"]
    assert [(doubt.cell, f"read as {reading}," in doubt.text) for doubt in doubts] == [("D2", True)] * bool(reading)


def test_a_change_is_judged_by_its_column_and_by_what_it_changes():
    headings = ["Applies to", "Field", "How", "New (%)"]
    scenarios = [headings, ["Desk", "Margin", "set", 30], [None, "Tax rate", "set", 0.5]]
    assert doubted_cells(read(workshop(Scenarios=scenarios))) == ["Scenarios!D3"]
    ranges = [["Applies to", "Field", "How", "Low", "High"], ["Desk", "Commission", "set", 0.01, "5%"]]
    assert doubted_cells(read(workshop(("Commission", 2, 3, 4), Uncertainty=ranges))) == ["Uncertainty!D2"]


def test_a_rate_that_could_be_points_or_a_fraction_is_refused_with_both_readings():
    error = refusal(with_commission(3, 0.5, 5))
    assert (error.code, error.sheet, error.cell) == ("ambiguous_number", "Products", "F3")
    assert error.text == "0.5 could be 50% or 0.5%. Type it with the % sign."


def test_a_fraction_is_in_doubt_as_soon_as_it_is_over_three_times_the_points():
    error = refusal(with_commission(25, 0.76, 0))
    assert (error.code, error.cell) == ("ambiguous_number", "F3")


def test_every_ambiguous_rate_is_reported():
    with pytest.raises(mixsheet.InputError) as caught:
        read(with_commission(0.5, 2, 0.75))
    assert told(caught.value, "error") == [("ambiguous_number", "Products!F2"), ("ambiguous_number", "Products!F4")]


@pytest.mark.parametrize(("typed", "number_format"), [([0.03, 0.005, 0.05], "0.0%"), ([3, 0.5, 5], '0.0"%"')])
def test_a_percent_format_leaves_no_doubt(typed, number_format, either_reader):
    problem = read(with_commission(*typed), {"F2:F4": number_format})
    assert problem.products.margin == margins_after([0.03, 0.005, 0.05])
    assert told(problem) == []


@pytest.mark.parametrize(
    ("typed", "heading", "cell"),
    [("$5", "Commission", "F2"), (5, "Commission ($)", "F1"), (5, "Commission (per unit)", "F1")],
)
def test_money_is_no_rate(typed, heading, cell):
    error = refusal(with_commission(typed, None, None, heading=heading))
    assert (error.code, error.cell) == ("percent", cell)
    assert "Cost: Commission" in error.text


@pytest.mark.parametrize("typed", [[40, 50, 25], [0.4, 0.5, 0.25], [40, "50%", 25]])
def test_a_margin_headed_as_a_percentage_is_a_share_of_the_price(typed):
    problem = read(with_margin(*typed))
    assert problem.products.margin == approx([0.4 * 200, 0.5 * 70, 0.25 * 40])
    assert told(problem) == []


def test_a_negative_margin_may_be_in_points():
    problem = read(with_margin(40, -10, -0.1))
    assert problem.products.margin == approx([0.4 * 200, -0.1 * 70, -0.001 * 40])


@pytest.mark.parametrize("typed", [[5, 0.5, 8], [5, -0.5, 8]])
def test_a_margin_can_be_ambiguous_too(typed):
    error = refusal(with_margin(*typed))
    assert (error.code, error.cell) == ("ambiguous_number", "E3")


def test_a_margin_with_no_percent_sign_is_money():
    problem = read(with_margin(5, 0.5, 8, heading="Margin"))
    assert problem.products.margin == approx([5, 0.5, 8])


@pytest.mark.parametrize(
    ("name", "typed", "rate"),
    [("Tax rate", 0.3, 0.3), ("Tax rate", "30%", 0.3), ("Tax rate", "0.5%", 0.005), ("Tax rate (%)", 30, 0.3)],
)
def test_a_tax_rate_that_is_plain_gives_no_warning(name, typed, rate):
    problem = read(with_tax_rate(typed, name))
    assert problem.settings.tax_rate == approx(rate)
    assert told(problem) == []


@pytest.mark.parametrize(("typed", "rate"), [(30, 0.3), (1, 0.01)])
def test_a_tax_rate_in_points_gives_a_warning(typed, rate):
    problem = read(with_tax_rate(typed))
    assert problem.settings.tax_rate == approx(rate)
    assert told(problem) == [("rate", "Settings!B2")]


@pytest.mark.parametrize(
    ("name", "typed", "code", "cell"),
    [
        ("Tax rate", "150%", "out_of_range", "B2"),  # it is not taken for points and divided again
        ("Tax rate", -30, "negative", "B2"),
        ("Tax rate", "$30", "percent", "B2"),
        ("Tax rate ($)", 30, "percent", "A2"),
    ],
)
def test_what_cannot_be_a_tax_rate_is_refused(name, typed, code, cell):
    error = refusal(with_tax_rate(typed, name))
    assert (error.code, error.sheet, error.cell) == (code, "Settings", cell)


def test_a_scenario_reads_a_rate_in_points_as_settings_does():
    problem = read(workshop(Scenarios=[["Applies to", "Field", "How", "New"], [None, "Tax rate", "set", 30]]))
    assert [edit.value for edit in problem.scenarios[0].edits] == approx([0.3])
    assert told(problem) == [("rate", "Scenarios!D2")]


def test_a_part_cannot_be_30_times_its_whole_so_30_is_a_share():
    problem = read(with_rule(30))
    assert problem.rules[0].value == approx(0.3)
    assert told(problem) == [("rate", "Rules!C2")]


def test_one_product_can_be_30_times_another():
    problem = read(with_rule(30, of="Desk"))
    assert problem.rules[0].value == 30
    assert told(problem) == []


@pytest.mark.parametrize(("typed", "value"), [(30, 0.3), (0.5, 0.005), (250, 2.5), ("30%", 0.3)])
def test_under_a_percent_sign_a_rules_value_is_in_points_whatever_its_size(typed, value):
    problem = read(with_rule(typed, of="Desk", heading="Value (%)"))
    assert problem.rules[0].value == approx(value)
    assert told(problem) == []
