"""Excel Solver models, built here with the quirks that real ones have."""

import openpyxl
import pytest
import xlsxwriter
from pytest import approx
from support import named, quantities, rewrite, run_json

# Wyndor Glass (Hillier): best at 2 doors and 6 windows, for 3,600. Saved at 1 and 2.
CELLS = {
    "B1": "Doors", "C1": "Windows",
    "A2": "Unit profit", "B2": 300, "C2": 500,
    "A3": "Units made", "B3": 1, "C3": 2,
    "A5": "Plant 1", "B5": 1, "D5": ("=SUMPRODUCT(B5:C5,$B$3:$C$3)", 1), "E5": "<=", "F5": 4,
    "A6": "Plant 2", "C6": 2, "D6": ("=SUMPRODUCT(B6:C6,$B$3:$C$3)", 4), "E6": "<=", "F6": 12,
    "A7": "Plant 3", "B7": 3, "C7": 2, "D7": ("=SUMPRODUCT(B7:C7,$B$3:$C$3)", 7), "E7": "<=", "F7": 18,
    "A9": "Total profit", "B9": ("=SUMPRODUCT(B2:C2,B3:C3)", 1300),
}  # fmt: skip
STORED = {"adj": "@B3:C3", "opt": "@B9", "typ": "1", "num": "1", "lhs1": "@D5:D7", "rel1": "1", "rhs1": "@F5:F7"}


def second(left, relation, right):
    return {"num": "2", "lhs2": left, "rel2": str(relation), "rhs2": right}


def build(path, cells=(), stored=(), sheets=("Modèle final",), names=()):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Answer Report 1")
        book.define_name("'Answer Report 1'!solver_eng", "=1")
        for title in sheets:
            sheet = book.add_worksheet(title)
            for address, value in (CELLS | dict(cells)).items():
                sheet.write_formula(address, value[0], None, value[1]) if isinstance(value, tuple) else sheet.write(
                    address, value
                )
            own = {f"solver_{name}": text for name, text in (STORED | dict(stored)).items() if text} | dict(names)
            for name, text in own.items():
                book.define_name(f"'{title}'!{name}", "=" + text.replace("@", f"'{title}'!"))
    return rewrite(path, "workbook.xml$", lambda xml: xml.replace(' fullCalcOnLoad="1"', ""))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "old.xlsx"


def imported(path, capsys, *flags):
    code, printed = run_json(capsys, "import", path, *flags)
    assert (code, printed["output"]) == (0, str(path.with_name("old-mixsheet.xlsx"))), printed
    return run_json(capsys, "solve", printed["output"])[1]


def test_names_limits_and_the_saved_plan_come_across(path, capsys):
    found = imported(build(path), capsys)
    assert quantities(found) == {"Doors": 2, "Windows": 6}
    assert {name: resource["capacity"] for name, resource in named(found["resources"]).items()} == {
        "Plant 1": 4,
        "Plant 2": 12,
        "Plant 3": 18,
    }
    assert (found["current"]["profit"], found["current"]["gain"]) == (1300, 2300)
    origin = list(openpyxl.load_workbook(path.with_name("old-mixsheet.xlsx"))["Imported from"].values)
    assert ("Resources", "Plant 2", "Capacity", "Modèle final!D6") in origin


@pytest.mark.parametrize(
    ("cells", "stored", "profit"),
    [
        pytest.param({"B9": ("=300*B3+C3*(1000/2)-1400", -100)}, {}, 2200, id="typed coefficients and a constant"),
        pytest.param({"B9": ("=B2*B3+C2*C3+50", 1350)}, {}, 3650, id="a constant that adds"),
        pytest.param(
            {"B2": ("=SUM(100,200)", 300), "B9": ("=SUMPRODUCT(B2:C2,B3:C3)*200%", 2600)},
            {},
            7200,
            id="a formula and a factor",
        ),
        pytest.param({"H6": 10, "F6": ("=MIN(H6,12)", 10)}, {}, 300 * 8 / 3 + 2500, id="a limit by MIN over constants"),
        pytest.param({"B4": 1, "C4": 9}, second("@B3:C3", 1, "@B4:C4"), 3300, id="a range of demand"),
        pytest.param({}, second("@B3", 3, "3"), 900 + 2250, id="a literal floor"),
        pytest.param({}, second("@B3:C3", 1, "3"), 2400, id="one value for every cell"),
        pytest.param(
            {"H3": ("=2*B3", 2)}, second("@C3", 1, "@H3"), 1300 * 18 / 7, id="a limit that moves with a decision"
        ),
        pytest.param({}, second("@C3", 2, "@B3"), 800 * 3.6, id="an equality"),
        pytest.param({}, second("@B3", 3, "3") | {"num": "1"}, 3600, id="a stale constraint"),
        pytest.param({"F7": 17}, second("@B3:C3", 4, '"número inteiro"'), 3300, id="whole numbers in Portuguese"),
        pytest.param({"F7": 17}, second("@B3:C3", 4, '"integer"') | {"rlx": "1"}, 3500, id="whole numbers ignored"),
        pytest.param({"F7": 17}, {"int": "1"}, 3300, id="whole numbers from LibreOffice"),
        pytest.param({}, second("@B3:C3", 5, '"binary"'), 800, id="binary"),
        pytest.param({}, {"adj": "@B3,@C3", "eng": "1", "lin": "2"}, 3600, id="several areas under GRG"),
        pytest.param({"B3": 1.0000000004}, {"lin": "1"}, 3600, id="noise in the saved plan"),
        pytest.param(
            {"H3": 0, "H1": "Cans", "I3": ("=H3-C3", -2)},
            second("@I3", 2, "0") | {"adj": "@B3:C3,@H3"},
            3600,
            id="a cell that earns nothing",
        ),
    ],
)
def test_a_quirk_keeps_the_models_optimum(cells, stored, profit, path, capsys):
    assert imported(build(path, cells, stored), capsys)["totals"]["profit"] == approx(profit)


def test_named_ranges_with_dots(path, capsys):
    build(
        path,
        {"B9": ("=SUMPRODUCT(Unit.profit,B3:C3)", 1300)},
        {"rhs1": "Hours"},
        names={"Unit.profit": "@$B$2:$C$2", "Hours": "@$F$5:$F$7"},
    )
    assert imported(path, capsys)["totals"]["profit"] == 3600


def test_shared_formulas(path, capsys):
    def share(xml):
        xml = xml.replace("<f>SUMPRODUCT(B5", '<f t="shared" ref="D5:D7" si="0">SUMPRODUCT(B5')
        for row in "67":
            xml = xml.replace(f"<f>SUMPRODUCT(B{row}:C{row},$B$3:$C$3)</f>", '<f t="shared" si="0"/>')
        return xml

    assert imported(rewrite(build(path), "sheet2", share), capsys)["totals"]["profit"] == 3600


def test_a_set_up_switch_becomes_a_product_fixed_cost(path, capsys):
    cells = {"B4": 1, "H4": ("=B4*MIN(4,6)", 4), "B9": ("=SUMPRODUCT(B2:C2,B3:C3)-700*B4", 600)}
    stored = second("@B3", 1, "@H4") | {"adj": "@B4,@B3:C3", "num": "3", "lhs3": "@B4", "rel3": "5", "rhs3": '"binary"'}
    found = imported(build(path, cells, stored), capsys)
    assert (quantities(found), found["current"]["profit"]) == ({"Doors": 0, "Windows": 6}, 600)


def test_prices_come_across_where_price_less_cost_gives_the_margins(path, capsys):
    cells = {"A11": "Selling price", "B11": 700, "C11": 800, "A12": "Unit cost", "B12": 400, "C12": 300}
    assert imported(build(path, cells), capsys)["totals"]["revenue"] == 2 * 700 + 6 * 800


def test_without_prices_it_says_that_adding_them_gives_break_even(path, capsys):
    messages = run_json(capsys, "import", build(path))[1]["messages"]
    assert any(message["code"] == "margin_only" and "break-even" in message["text"] for message in messages)


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        ({"B1": None, "C1": None}, ["B3", "C3"]),
        ({"B1": None, "C1": None, "A4": "Product", "B4": 1, "C4": 2}, ["Product 1", "Product 2"]),
    ],
)
def test_names_fall_back_on_numbers_below_or_on_addresses(cells, names, path, capsys):
    assert list(quantities(imported(build(path, cells), capsys))) == names


@pytest.mark.parametrize(
    ("stored", "status"),
    [({"num": "0"}, "cvp_only"), (second("@B3", 3, "5"), "infeasible"), ({"lhs1": "@D5", "rhs1": "4"}, "unbounded")],
)
def test_a_model_without_an_optimum_is_imported_as_it_is(stored, status, path, capsys):
    assert imported(build(path, stored=stored), capsys)["status"] == status


def test_several_models_are_listed_and_one_is_chosen(path, capsys):
    code, printed = run_json(capsys, "import", build(path, sheets=("First", "Second")))
    assert (code, printed["messages"][0]["code"]) == (2, "choose_sheet")
    assert "“First” and “Second”" in printed["messages"][0]["text"]
    assert imported(path, capsys, "--sheet", "second")["totals"]["profit"] == 3600


@pytest.mark.parametrize(
    ("cells", "stored", "cell", "reason"),
    [
        ({}, {"typ": "2"}, "B9", "minimises"),
        ({}, {"typ": "3"}, "B9", "set value"),
        ({}, {"adj": None, "num": "0"}, "B9", "no decision cells"),
        ({"B2": ("=301-B3", 300)}, {}, "B9", "not linear"),
        ({"D6": ("=IF(C3>0,2*C3,0)", 4)}, {}, "D6", "not linear"),
        ({"D6": ('=SUMIFS(B6:C6,B3:C3,">1")*2', 4)}, {}, "D6", "criterion"),
        ({"D6": ("=MAX(B3,C3)*2", 4)}, {}, "D6", "not linear"),
        ({"D6": ("=MyMacro(B6)*C3", 4)}, {}, "D6", "MYMACRO"),
        ({"B9": ("=SUMPRODUCT(B2:C2,B3:C3)", 999)}, {}, "B9", "999 is saved"),
        ({}, {"neg": "2"}, "B3", "negative"),
        ({}, second("@B3:C3", 6, '"AllDifferent"'), "B3", "all different"),
    ],
)
def test_a_model_beyond_the_template_is_refused_with_the_cell_and_the_reason(cells, stored, cell, reason, path, capsys):
    code, printed = run_json(capsys, "import", build(path, cells, stored))
    (message,) = printed["messages"]
    assert (code, message["cell"], list(path.parent.iterdir())) == (2, cell, [path])
    assert reason in message["text"]


def test_solve_points_to_import(path, capsys):
    code, printed = run_json(capsys, "solve", build(path))
    assert (code, printed["messages"][0]["code"]) == (2, "solver_model")
    assert 'mixsheet import "old.xlsx"' in printed["messages"][0]["text"]
