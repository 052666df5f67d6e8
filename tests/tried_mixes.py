"""Types quantities into Try a mix, has LibreOffice work the sheet out, and reads it."""

import io

import openpyxl
from results_reader import Report
from support import convert

QUANTITY_HEADINGS = ("What you sell", "What you make or buy", "What follows")
CHECKED_HEADINGS = (*QUANTITY_HEADINGS, "In and out", "Resources", "Rules")


def tables_under(sheet, headings):
    return [sheet.table(under=heading) for heading in headings if heading in sheet.paragraphs]


def _tables_of_quantities(sheet):
    """A sheet of plain products has only one."""
    return tables_under(sheet, QUANTITY_HEADINGS) or [sheet.table("Product")]


def quantities_of(sheet):
    """By the name of the line, whether it is typed or follows."""
    return {name: units for table in _tables_of_quantities(sheet) for name, units in table["Your quantity"].items()}


def checks_of(sheet):
    """The verdicts other than OK, by the name of their row."""
    tables = tables_under(sheet, CHECKED_HEADINGS)
    return {name: verdict for table in tables for name, verdict in table["Check"].items() if verdict != "OK"}


def result_of(sheet):
    return sheet.table("Result")["Your mix"]


def recalculated(tries, folder):
    """The sheet after each try, which is a results workbook and the quantities to type, by name."""
    paths = [_typed_into(book, typed, folder / f"{number}.xlsx") for number, (book, typed) in enumerate(tries)]
    return [Report(path)["Try a mix"] for path in convert(paths, "xlsx", folder / "out")]


def _typed_into(book, typed, path):
    with_formulas = openpyxl.load_workbook(io.BytesIO(book.content))
    tables = _tables_of_quantities(book["Try a mix"])
    cells = {name: cell for table in tables for name, cell in zip(table.names, table.cells("Your quantity"))}
    for name, units in typed.items():
        with_formulas["Try a mix"][cells[name].coordinate] = units
    # The other sheets would only slow LibreOffice down.
    for sheet in set(with_formulas.sheetnames) - {"Try a mix", "Workings"}:
        del with_formulas[sheet]
    with_formulas.save(path)
    return path
