"""The template's drop-down lists, and the checks that Excel makes as the user types."""

from typing import Any, NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from mixsheet.i18n import _
from mixsheet.inputs.values.number_cell import MAX_NUMBER
from mixsheet.problem import schema
from mixsheet.problem.schema import Column, Kind, Sheet

LAST_ROW = 1_048_575  # of an Excel sheet, counted from 0
MAX_TITLE_LENGTH = 32  # Excel's limit for the title of an error box
MAX_RATE = 0.9999  # just under 100%
LARGEST_CUT = -1  # of a price: 100%
NAMES_RANGE = "$A$2:$A$2000"  # of another sheet, for a list of its products or resources
SECOND_NAMES_RANGE = "$B$2:$B$2000"  # of Routes or Markets, whose first column holds the products
SUGGESTED_FIELDS = (
    schema.PRODUCTS["price"],
    schema.PRODUCTS["cost"],
    schema.PRODUCTS["margin"],
    schema.PRODUCTS["min_sales"],
    schema.PRODUCTS["max_sales"],
    schema.PRODUCTS["buy_price"],
    schema.PRODUCTS["elasticity"],
    schema.RESOURCES["capacity"],
    schema.RESOURCES["multiplier"],
    schema.RESOURCES["usage_cost"],
    schema.ROUTES["max_units"],
    schema.MARKETS["cost_to_serve"],
    schema.RULES["value"],
    schema.SETTING["fixed_costs"],
)
_SHEETS_ABOUT_PRODUCTS = (schema.USAGE, schema.MIXES, schema.TIERS, *schema.SUPPLY_SHEETS, schema.PRICE_POINTS)


class CellRange(NamedTuple):
    """A block of cells, counted from 0, in the order in which XlsxWriter takes it."""

    first_row: int
    first_column: int
    last_row: int
    last_column: int


def one_cell(row: int, column: int) -> CellRange:
    """The range of a single cell."""
    return CellRange(row, column, row, column)


def below_heading(column: int) -> CellRange:
    """A whole column but for its first row."""
    return CellRange(1, column, LAST_ROW, column)


def guide_column(page: Any, cells: CellRange, sheet: Sheet, column: Column) -> None:
    """Suggest names in a column that refers to something else, and check the values in any other."""
    refers_to_products = column.key == "name" and sheet in _SHEETS_ABOUT_PRODUCTS
    if column.key == "field":
        _suggest(page, cells, [field.label for field in SUGGESTED_FIELDS])
    elif column.key == "resource":
        suggest_names(page, cells, schema.RESOURCES)
    elif column.key == "route" and sheet is schema.COMPONENTS:
        _suggest(page, cells, f"={quote_sheetname(schema.ROUTES.label)}!{SECOND_NAMES_RANGE}")
    elif column.key == "market" and sheet is schema.PRICE_POINTS:
        _suggest(page, cells, f"={quote_sheetname(schema.MARKETS.label)}!{SECOND_NAMES_RANGE}")
    elif refers_to_products or column.key in ("component", "target", "of"):
        suggest_names(page, cells, schema.PRODUCTS)
    else:
        check_values(page, cells, column)


def suggest_names(page: Any, cells: CellRange, listed_on: Sheet) -> None:
    """Offer the names in the first column of another sheet."""
    _suggest(page, cells, f"={quote_sheetname(listed_on.label)}!{NAMES_RANGE}")


def _suggest(page: Any, cells: CellRange, source: str | list[str]) -> None:
    """A drop-down list that also accepts what is not on it."""
    page.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})


def check_values(page: Any, cells: CellRange, column: Column) -> None:
    """Have Excel refuse what the column cannot hold. Text needs no check."""
    first_cell = xl_rowcol_to_cell(cells.first_row, cells.first_column)
    if column.choices:
        rule = _choice_rule(column)
    elif column.key in schema.PRICE_LIMITS:
        rule = _price_limit_rule(first_cell)
    elif column.ceiling:
        rule = _limit_rule(column, first_cell)
    elif column.numeric:
        rule = _number_rule(column)
    else:
        return
    rule["error_title"] = column.label[:MAX_TITLE_LENGTH]
    page.data_validation(*cells, rule)


def _choice_rule(column: Column) -> dict[str, object]:
    return {
        "validate": "list",
        "source": [choice.label for choice in column.choices],
        "error_message": _("Choose from the list."),
    }


def _limit_rule(column: Column, cell: str) -> dict[str, object]:
    """A number or the word "unlimited". The formula is for the first cell, and Excel shifts it for the others."""
    is_amount = f"ISNUMBER({cell})"
    if not column.signed:
        is_amount = f"AND({is_amount},{cell}>=0)"
    return {
        "validate": "custom",
        "value": f'=OR({is_amount},{cell}="unlimited",{cell}="ilimitado",{cell}="ilimitada")',
        "error_message": _("Type a number, or “unlimited”."),
    }


def _price_limit_rule(cell: str) -> dict[str, object]:
    """An amount or a percentage. The cell is formatted as text, so VALUE reads it."""
    return {
        "validate": "custom",
        "value": f"=IFERROR(VALUE({cell})>={LARGEST_CUT},FALSE)",
        "error_message": _(
            "Type an amount, or a change from Price such as -10% or 15%. For a formula, first format the cell as "
            "General."
        ),
    }


def _number_rule(column: Column) -> dict[str, object]:
    is_rate = column.kind == Kind.RATE
    if column.signed:
        advice = _("Type a number.")
    elif is_rate:
        advice = _("Type a percentage under 100%.")
    else:
        advice = _("Type a number, 0 or more.")
    return {
        "validate": "decimal",
        "criteria": "between",
        "minimum": -MAX_NUMBER if column.signed else 0,
        "maximum": MAX_RATE if is_rate else MAX_NUMBER,
        "error_message": advice,
    }
