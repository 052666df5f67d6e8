"""Every number is used, explained or reported: rows and columns that are no part of the plan."""

import pytest
from openpyxl.styles import Font
from workshop import NAMES, profit, read, refusal, told, workshop

# The workshop's totals of Price, Variable cost, Max sales and Shop.
SUM = [310, 185, 100, 6]


def with_rows(rows):
    """The workshop with more rows on Products. Each (index, row) is inserted in turn; the headings are at 0."""
    sheets = workshop()
    for index, row in rows:
        sheets["Products"].insert(index, row)
    return sheets


def warned_cells(problem):
    return [cell for _code, cell in told(problem)]


@pytest.mark.parametrize(
    "rows",
    [
        [(4, ["Total", *SUM])],
        [(1, ["TOTAL GERAL", *SUM])],
        [(4, [None, *SUM])],
        [(4, ["Furniture total", None, None, 100, None])],
        [(4, ["Total furniture", 103.33, 61.67, 100, 6])],
        [(4, ["Total furniture", 87, 51.5, 100, None])],  # weighted by Max sales
        [(4, ["Average", 103.33, 61.67, 33.3, 2])],
        [(2, ["Total Large", 200, 120, 20, 4]), (5, ["Total Small", 110, 65, 80, 2]), (6, ["Grand total", *SUM])],
        [(1, ["Total Large", 200, 120, 20, 4]), (3, ["Total Small", 110, 65, 80, 2])],
        [(4, ["Total", None, None, 100, 160])],  # the hours that demand needs
        [(4, ["Weighted average", 87, 51.5, 100, 1.6])],
        [(1, ["FURNITURE"]), (5, ["Subtotal furniture", *SUM])],
        [(4, ["Note: EUR rate", 1.17])],
        [(4, ["Soma pequenos", 110, 65, 80, 2])],
    ],
)
def test_a_total_whose_arithmetic_agrees_is_left_out_quietly(rows):
    problem = read(with_rows(rows))
    assert problem.products.names == NAMES
    assert told(problem) == []
    assert len(problem.inputs.left_out) == len(rows)


@pytest.mark.parametrize(
    ("index", "row"),
    [
        (4, ["Total", 999, 185, 90, 7]),
        (4, ["Average", 1, 1, 1, 1]),
        (4, ["Total furniture", 310, 185, 100, 9]),
        (4, ["Média", 103.33, 61.67, 33.33, 2]),
        (4, ["Overall Result", *SUM]),
        (4, ["Preço médio", 103.33, 61.67, None, None]),
        (4, ["Média", 103.33, 61.67, 100, 2]),
        (4, ["Retail Total", 103.33, 61.67, 33.33, 2]),
        (4, ["All products", 87, 51.5, 100, 1.6]),
        (1, ["Retail", 310 / 3, 185 / 3, 100, 2]),
        (4, ["Max", 200, 120, 50, 4]),
        (4, ["Note: last year", 50, 20, 2500, 1]),
        (1, ["Furniture (3)", *SUM]),
        (4, ["Garden bench with arms", None, None, None, None]),
    ],
)
def test_a_row_that_could_be_a_product_is_left_out_with_a_warning(index, row):
    problem = read(with_rows([(index, row)]))
    assert problem.products.names == NAMES
    assert warned_cells(problem) == [f"Products!A{index + 1}"]


@pytest.mark.parametrize(
    ("row", "warns"),
    [
        (["Total Care", 55, 30, 12, 2], False),
        (["Média", 55, 30, 12, 2], False),
        (["Pair", 110, 65, 80, 2], False),  # two rows prove nothing
        (["Office", 310, 185, 5, 6], True),
        (["Total last year", 90, 50, 95, 2], True),
        (["Office kit", *SUM], True),
        (["Total furniture", 400, 300, 200, 9], True),
    ],
)
def test_a_row_that_only_resembles_a_total_is_a_product(row, warns):
    problem = read(with_rows([(4, row)]))
    assert problem.products.names == (*NAMES, row[0])
    assert bool(told(problem)) == warns


def test_unnamed_subtotals_of_small_groups_follow_a_large_one_out():
    sheets = workshop()
    sheets["Products"] += [
        ["Wood", *SUM],
        ["Lamp", 30, 10, 5, 1],
        ["Shade", 8, 3, 9, 2],
        ["Lights", 38, 13, 14, 3],
        ["Result", 348, 198, 114, 9],
    ]
    problem = read(sheets)
    assert problem.products.names == (*NAMES, "Lamp", "Shade")


@pytest.mark.parametrize("name", ["Media", "Média", "Total hours", "Oven total"])
def test_a_resource_that_heads_a_column_is_never_a_total(name):
    sheets = workshop((name, 10, 0, 0))
    sheets["Resources"].append([name, 100, None])
    assert profit(read(sheets)) == 50 * 30 + 10 * 80 + 10 * 15


def test_a_last_resource_without_a_capacity_is_an_error_once_products_use_it():
    sheets = workshop(("Paint booth hours north hall", 1, 1, 1))
    sheets["Resources"].append(["Paint booth hours north hall"])
    error = refusal(sheets)
    assert error.code == "missing"
    assert error.cell == "B3"


def test_headings_that_come_again_in_another_order_are_refused():
    error = refusal(with_rows([(2, ["Product", "Variable cost", "Price", "Max sales", "Shop"])]))
    assert error.code == "second_table"
    assert error.cell == "B3"


@pytest.mark.parametrize(
    ("row", "warned"),
    [
        (["Exchange rate", 5.2], ["left_out"]),
        (["Prices in thousands"], ["unit_assumed"]),
        (["Budget", 2027], []),
        ([None, None, None, 100, 6], []),
    ],
)
def test_what_stands_above_the_headings(row, warned):
    assert [code for code, _cell in told(read(with_rows([(0, row)])))] == warned


@pytest.mark.parametrize(
    "column",
    [
        ("Freight", 12, 3, 5),
        ("Discount", "10%", "5%", None),
        ("Packing hours", 0.5, 0.2, 0.3),
        ("Frete", "R$ 12,00", "R$ 3,00", "R$ 5,00"),
        ("Price unit", 1, 100, 1),
        ("Per", 100, 100, 100),
        ("Desconto", "10% à vista", None, None),
        ("Freight", 80, None, None),  # by chance, the first product's margin
        ("Fixed overhead", 30, 9, 5),
        ("Price unit", "each", "per 100", "each"),
        ("Fixed cost per unit", 30, 9, 5),
        ("Custo fixo unitário", 30, 9, 5),
        ("Cost: Commission", "5%", "5%", "2%"),
    ],
)
def test_numbers_that_are_left_out_are_a_warning_until_marked(column):
    sheets = workshop()
    for row, cell in zip(sheets["Products"], column):
        row.append(cell)
    problem = read(sheets)
    assert profit(problem) == 2500
    (cell,) = warned_cells(problem)
    assert cell[:-1] == "Products!F"  # in any row

    sheets["Products"][0][-1] = f"Note: {column[0]}"
    assert told(read(sheets)) == []


@pytest.mark.parametrize(
    "columns",
    [
        [("Barcode", 7891000100103, 7891000100110, 7891000100127), ("Colour", "oak", "white", "red")],
        [("Código", 101, 102, 110), ("No.", 1, 2, 3)],
        [("Materials", 80, 30, 17), ("Labour", 40, 10, 8)],
        [("Revenue", 4000, 3500, 1200), ("Share", 0.46, 0.402, 0.138)],
        [("Per hour", 20, 30, 15), ("Markup", 0.667, 0.75, 0.6)],
        [("List", 250, 70, 50), ("Discount", 0.2, 0, 0.2)],
        [("Freight", 0, 0, 0)],
        [("Contribution", 1600, 1500, 450)],
    ],
)
def test_codes_text_and_columns_that_arithmetic_explains_give_no_warning(columns):
    problem = read(workshop(*columns))
    assert told(problem) == []
    assert [line.what for line in problem.inputs.left_out] == [column[0] for column in columns]


def test_a_column_of_currencies_must_hold_one():
    error = refusal(workshop(("Currency", "EUR", "EUR", "USD")))
    assert error.code == "currencies"
    assert error.cell == "F4"


def test_factors_of_a_capacity_are_explained_and_other_numbers_are_not():
    sheets = workshop()
    sheets["Resources"] = [["Resource", "Machines", "Shift", "Capacity", "Uptime"], ["Shop", 4, 25, 100, 0.85]]
    assert told(read(sheets)) == [("left_out", "Resources!E1")]


def test_a_second_value_beside_a_setting():
    problem = read(workshop(Settings=[["Setting", "Value", "Next year"], ["Fixed costs", 800, 900]]))
    assert profit(problem) == 1700
    assert told(problem) == [("left_out", "Settings!C2")]


def test_a_struck_through_row_is_read_with_a_warning(either_reader):
    def strike(book):
        book["Products"]["A3"].font = Font(strike=True)

    problem = read(workshop(), edit=strike)
    assert profit(problem) == 2500
    assert told(problem) == [("struck", "Products!A3")]


@pytest.mark.parametrize(
    ("current", "warns"), [((40, 100, 60), True), ((10, 40, 20), False), ((20, 50, 30), False), ((0, 2, 1), True)]
)
def test_current_sales_must_roughly_fit_the_capacities(current, warns):
    warnings = told(read(workshop(("Current sales", *current))))
    if warns:
        assert warnings == [("implausible", "Resources!B2")]
    else:
        assert warnings == []


def test_a_product_without_usage_is_a_warning_until_it_says_0():
    assert told(read(workshop(("Shop", 4, None, 1)))) == [("no_usage", "Products!A3")]
    assert told(read(workshop(("Shop", 4, 0, 1)))) == []


def test_a_usage_list_may_name_each_product_once():
    usage = [["Product", "Resource", "Amount"], ["Desk", "Shop", 4], [None, "Saw", 2], ["Desk total", None, 6]]
    usage += [["Shelf", "Shop", 1], [None, "Saw", 3], ["Bench", "Shop", 1]]
    sheets = workshop(without=["Shop"], Usage=usage)
    sheets["Resources"].append(["Saw", 500])
    problem = read(sheets)
    assert list(problem.usage_of(0)) == [4, 1, 1]
    assert list(problem.usage_of(1)) == [2, 3, 0]
    assert told(problem) == []


def test_a_pivoted_usage_list_may_give_each_name_a_row_of_its_own():
    usage = [["Resource", "Product", "Amount"], ["Shop", "Desk", 4], [None, "Shelf", 1], [None, "Bench", 1]]
    assert profit(read(workshop(without=["Shop"], Usage=usage))) == 2500
    usage = [["Product", "Resource", "Amount"]]
    for name, hours in zip(NAMES, (4, 1, 1)):
        usage.append([name])
        usage.append([None, "Shop", hours])
    assert profit(read(workshop(without=["Shop"], Usage=usage))) == 2500


@pytest.mark.parametrize(
    "columns", [[("Discount", 20, 7, 4), ("Net", 180, 63, 36)], [("Freight", 12, 3, 5), ("Landed", 132, 43, 30)]]
)
def test_two_columns_that_only_explain_each_other_still_warn(columns):
    assert told(read(workshop(*columns))) == [("left_out", "Products!F1"), ("left_out", "Products!G1")]


def test_a_margin_in_percent_beside_the_margin_in_money():
    problem = read(workshop(("Margin %", "40%", "42.9%", "37.5%"), ("Margin", 80, 30, 15)))
    assert profit(problem) == 2500
    assert told(problem) == []


def test_formulas_filled_down_past_the_last_product():
    sheets = workshop(("Margin", 80, 30, 15))
    sheets["Products"] += [[None] * 5 + [0]] * 3
    problem = read(sheets)
    assert profit(problem) == 2500
    assert told(problem) == []


def test_a_medium_size_between_the_small_and_the_large_stays():
    rows = [["Produto", "Preço", "Custo", "Demanda"], ["Pizza pequena", 30, 10, 100], ["Pizza média", 40, 14, 100]]
    problem = read({"Products": [*rows, ["Pizza grande", 50, 18, 100]]})
    assert profit(problem) == 7800
    assert told(problem) == []


def test_an_average_that_is_weighted_by_one_row_alone_is_no_sign_of_a_total():
    # By chance the desk's price is the others' sum, and its Shop their average. Its cost is only the stool's.
    sheets = workshop()
    sheets["Products"][1:] = [
        ["Desk", 55, 4, 30, 2],
        ["Chair", 30, 15, None, 1],
        ["Shelf", 20, 12, None, 4],
        ["Stool", 5, 4, 30, 1],
    ]
    problem = read(sheets)
    assert problem.products.names == ("Desk", "Chair", "Shelf", "Stool")


def test_sizes_at_one_price_are_no_total_when_their_demands_happen_to_add_up():
    rows = [[name, 30, 10, demand, 1] for name, demand in zip("ABCD", (100, 100, 100, 300))]
    sheets = workshop()
    sheets["Products"][1:] = rows
    problem = read(sheets)
    assert len(problem.products) == 4
    assert told(problem) == []


def test_a_grand_total_over_unnamed_subtotals_is_not_doubted():
    sheets = with_rows([(1, ["Wood", *SUM])])
    sheets["Products"] += [
        ["Lights", 40, 14, 20, 4],
        ["Lamp", 30, 10, 5, 1],
        ["Shade", 8, 3, 9, 2],
        ["Bulb", 2, 1, 6, 1],
        ["Grand Total", 350, 199, 120, 10],
    ]
    assert told(read(sheets)) == [("total_row", "Products!A2"), ("total_row", "Products!A6")]


def test_a_total_typed_with_a_thousands_point():
    rows = [
        ["Produto", "Preço", "Custo", "Demanda"],
        ["Bolo", "50,00", "30,00", "600"],
        ["Torta", "80,00", "50,00", "500"],
    ]
    problem = read({"Products": [*rows, ["Total doces", "65,00", "40,00", "1.100"]]})
    assert profit(problem) == 27_000
    assert told(problem) == []


def test_a_short_table_beside_the_products():
    sheets = workshop(("", None, None, None), ("Rep", "A", "B", None), ("Commission", "10%", "15%", None))
    assert told(read(sheets)) == [("second_table", "Products!H1")]


def test_fixed_costs_that_stand_where_they_are_not_read_or_seen():
    assert told(read(workshop(**{"Fixed costs": [["Rent", 500]]}))) == [("own_sheet", "Fixed costs!None")]

    def hide(book):
        book["Settings"].row_dimensions[2].hidden = True

    problem = read(workshop(Settings=[["Setting", "Value"], ["Fixed costs", 800]]), edit=hide)
    assert told(problem) == [("hidden", "Settings!B2")]


@pytest.mark.parametrize(
    ("column", "row"),
    [
        (("Colour", "oak", "red", "red"), ["Small total", 58.75, 34.375, 80, 1, None]),
        (("Group", "Large", "Small", "Small"), ["Small", 110, 65, 80, 2, None]),
    ],
)
def test_a_subtotal_of_the_last_two_products(column, row):
    sheets = workshop(column)
    sheets["Products"].append(row)
    assert read(sheets).products.names == NAMES


def test_a_section_heading_beside_a_column_of_codes():
    sheets = workshop()
    headings, *products = sheets["Products"]
    coded = [[code, *row] for code, row in zip(("K1", "K100", "H01"), products)]
    sheets["Products"] = [["Code", *headings], [None, "Oak range"], *coded, [None, "Subtotal oak", None, None, 100]]
    problem = read(sheets)
    assert problem.products.names == NAMES
    assert told(problem) == []
    assert ("footnote", "Products!B2") in told(problem, "note")


@pytest.mark.parametrize(("name", "warns"), [("Products 2", True), ("Products old", False), ("Products 2025", False)])
def test_a_second_sheet_of_products(name, warns):
    sheets = workshop()
    sheets[name] = [sheets["Products"][0], ["Stool", 30, 10, 5, 1]]
    problem = read(sheets)
    assert problem.products.names == NAMES
    assert bool(told(problem)) == warns


@pytest.mark.parametrize(
    ("demand", "periods", "warns"),
    [
        ({"Jan": 10, "Feb": 20, "Mar": 40, "Total": 70}, 3, False),
        ({"Jan": 10, "Feb": 20, "Mar": 40, "Total": 75}, 3, True),
        ({"Jan": 10, "Feb": 20, "Mar": 40, "Q1": 70}, 3, True),
        ({"Jan": 10, "Fev": 20, "Mar": 60, "Média": 30}, 3, True),
        ({"Q1": 10, "Q2": 20, "Q3": 30, "Q4": 60}, 4, False),
    ],
)
def test_a_total_of_the_periods_is_no_period(demand, periods, warns):
    problem = read(workshop(Periods=[["Applies to", "Field", *demand], ["Shelf", "Max sales", *demand.values()]]))
    assert [period.name for period in problem.periods] == list(demand)[:periods]
    assert bool(told(problem)) == warns


def test_an_overtime_limit_under_another_name_is_a_warning():
    resources = [["Resource", "Capacity", "Overtime cost", "Overtime hours"], ["Shop", 800, 20, 40]]
    (warning,) = [message for message in read(workshop(Resources=resources)).messages if message.level == "warning"]
    assert warning.cell == "D1"
    assert "Extra capacity" in warning.text


def test_columns_that_add_up_to_what_price_and_margin_leave():
    columns = ("(-) Timber", 100, 30, 20), ("(-) Freight", 20, 10, 5), ("Margin", 80, 30, 15)
    problem = read(workshop(*columns, without=["Variable cost"]))
    assert profit(problem) == 2500
    assert told(problem) == []
