"""One small business, and the ways in which people lay it out. Every form must read as the clean one does."""

import copy
import unicodedata

import numpy as np
import pytest

import mixsheet

CLEAN = {
    "Settings": [["Setting", "Value"], ["Fixed costs", 12500.5], ["Tax rate", 0.3]],
    "Products": [
        ["Product", "Price", "Variable cost", "Min sales", "Max sales", "Forno", "Mão de obra"],
        ["Pão francês", 12.5, 4.25, 100, 1250, 0.5, 1.5],
        ["Wedding cake", 1250.5, 700, None, 40, 2.25, 12],
        ["1001", 30, 18.75, None, None, None, 0.75],
    ],
    "Resources": [["Resource", "Capacity", "Unit"], ["Forno", 480, "h"], ["Mão de obra", 2100.5, "h"]],
}
USAGE = [[0.5, 2.25, 0], [1.5, 12, 0.75]]
HEADINGS = {
    "synonyms": {
        "Product": "Item", "Price": "Selling price", "Variable cost": "Unit cost", "Max sales": "Demand",
        "Capacity": "Available",
    },
    "spans": {"Max sales": "Monthly demand", "Capacity": "Capacity per month", "Fixed costs": "Custos fixos mensais"},
    "portuguese": {
        "Setting": "Parâmetro", "Value": "Valor", "Fixed costs": "Custos fixos", "Tax rate": "Alíquota de imposto",
        "Product": "Produto", "Price": "Preço", "Variable cost": "Custo variável", "Min sales": "Venda mínima",
        "Max sales": "Venda máxima", "Resource": "Recurso", "Capacity": "Capacidade", "Unit": "Unidade",
    },
    "units_in_brackets": {
        "Price": "Price (R$ per unit)", "Variable cost": "Variable cost [BRL]", "Max sales": "Max sales (units)",
        "Forno": "Forno (h)",
    },
}  # fmt: skip
SHEET_NAMES = {"Settings": "Configurações", "Products": "Produtos", "Resources": "Recursos"}


def clean():
    return copy.deepcopy(CLEAN)


def read_as_clean(path):
    """Asserts every figure of CLEAN, and returns the codes of the messages."""
    problem = mixsheet.read(path)
    products, nan = problem.products, np.nan
    assert products.names == ("Pão francês", "Wedding cake", "1001")
    np.testing.assert_allclose(products.price, [12.5, 1250.5, 30])
    np.testing.assert_allclose(products.margin, [8.25, 550.5, 11.25])
    np.testing.assert_allclose(products.min_sales, [100, 0, 0])
    np.testing.assert_allclose(products.max_sales, [1250, 40, nan])
    np.testing.assert_allclose(problem.resources.available, [480, 2100.5])
    np.testing.assert_allclose([problem.usage_of(0), problem.usage_of(1)], USAGE)
    assert (problem.settings.fixed_costs, problem.settings.tax_rate) == pytest.approx((12500.5, 0.3))
    return [message.code for message in problem.messages]


def _each_cell(sheets, change):
    for rows in sheets.values():
        rows[:] = [[change(value) for value in row] for row in rows]


def _headings(sheets, change):
    for rows in sheets.values():
        rows[0] = [change(text) for text in rows[0]]


def _as_text(style):
    def form(sheets):
        _each_cell(sheets, lambda value: style(value) if isinstance(value, int | float) else value)

    return form


def _brazilian(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


def _renamed(kind):
    def form(sheets):
        _headings(sheets, lambda text: HEADINGS[kind].get(text, text))
        for row in sheets["Settings"]:
            row[0] = HEADINGS[kind].get(row[0], row[0])

    return form


def usage_list(sheets):
    header, *rows = sheets["Products"]
    entries = [[row[0], header[at], row[at]] for row in rows for at in (5, 6) if row[at]]
    sheets["Usage"] = [["Product", "Resource", "Amount"], *entries]
    sheets["Products"] = [row[:5] for row in sheets["Products"]]


def usage_grid(sheets):
    sheets["Usage"] = [[row[0], *row[5:]] for row in sheets["Products"]]
    sheets["Products"] = [row[:5] for row in sheets["Products"]]


def code_as_number(sheets):
    sheets["Products"][3][0] = 1001


def words_for_blanks(sheets):
    sheets["Products"][3][4] = "unlimited"
    sheets["Products"][3][3] = "-"


def rate_as_30(sheets):
    sheets["Settings"][2][1] = 30


def own_columns(sheets):
    sheets["Products"] = [[*row, own] for row, own in zip(sheets["Products"], ["Weight", 0.05, 4, 1])]
    sheets["Resources"] = [[*row, own] for row, own in zip(sheets["Resources"], ["Owner", "Plant", "HR"])]


def total_row(sheets):
    sheets["Products"].append(["Total", None, None, 100, 1290])


def columns_reversed(sheets):
    for name in ("Products", "Resources"):
        width = len(sheets[name][0])
        sheets[name] = [(row + [None] * width)[:width][::-1] for row in sheets[name]]


def two_row_header(sheets):
    header = sheets["Products"][0]
    halves = [
        text.rsplit(" ", 1) if text in ("Variable cost", "Min sales", "Max sales") else [text, None] for text in header
    ]
    sheets["Products"][:1] = [list(row) for row in zip(*halves)]


def across(sheets):
    for name in {"Products", "Resources", "Usage"} & set(sheets):
        width = len(sheets[name][0])
        sheets[name] = [list(row) for row in zip(*((row + [None] * width)[:width] for row in sheets[name]))]


def blank_rows_and_columns(sheets):
    for rows in sheets.values():
        rows[:] = [[*row[:1], None, *row[1:]] for row in rows]
        rows.insert(-1, [])


def footnote(sheets):
    for name in ("Products", "Resources"):
        sheets[name] += [[], ["* Source: the ERP export of March, before discounts."]]


def titles(sheets):
    for name, rows in sheets.items():
        rows[:0] = [[f"Padaria Exemplo: {name}"], ["Prepared for the board", None, 2027], []]


def offset(sheets):
    for rows in sheets.values():
        rows[:] = [[], [], *([None, None, None, *row] for row in rows)]


def extra_sheets(sheets):
    sheets["Scratch"] = [["Price", "anything"], [1, 2]]


def sheet_names(sheets):
    for name, other in SHEET_NAMES.items():
        sheets[other] = sheets.pop(name)


# In the order in which they can be applied; at most one of each group.
GROUPS = [
    {"usage_list": usage_list, "usage_grid": usage_grid},
    {"code_as_number": code_as_number},
    {"words_for_blanks": words_for_blanks},
    {"rate_as_30": rate_as_30},
    {"own_columns": own_columns},
    {"total_row": total_row},
    {
        "text_english": _as_text(lambda value: f"{value:,}" if value != 1001 else "1001"),
        "text_brazilian": _as_text(lambda value: _brazilian(value) if value != 1001 else "1001"),
        "text_spaced": _as_text(lambda value: f" {value:,} ".replace(",", "\u00a0") if value != 1001 else "1001"),
    },
    {kind: _renamed(kind) for kind in HEADINGS} | {"two_row_header": two_row_header},
    {
        "upper_case": lambda sheets: _headings(sheets, lambda text: text and text.upper()),
        "stray_spaces": lambda sheets: _each_cell(
            sheets, lambda value: f" {value.replace(' ', chr(160))}  " if isinstance(value, str) else value
        ),
        "line_breaks": lambda sheets: _headings(sheets, lambda text: text and text.replace(" ", "\n")),
        "decomposed": lambda sheets: _each_cell(
            {"": sheets["Products"]}, lambda v: unicodedata.normalize("NFD", v) if isinstance(v, str) else v
        ),
    },
    {"columns_reversed": columns_reversed, "across": across},
    {"blank_rows_and_columns": blank_rows_and_columns},
    {"footnote": footnote},
    {"titles": titles},
    {"offset": offset},
    {"extra_sheets": extra_sheets},
    {"sheet_names": sheet_names},
]
FORMS = {name: form for group in GROUPS for name, form in group.items()}


def messy(*names):
    sheets = clean()
    for name in names:
        FORMS[name](sheets)
    return sheets
