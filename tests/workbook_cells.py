"""Every cell of a workbook, as it is stored or as LibreOffice works it out."""

import re

import openpyxl
from support import convert, rewrite


def cells(path, formulas=False):
    book = openpyxl.load_workbook(path, data_only=not formulas)
    return {
        (sheet.title, cell.coordinate): cell
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
        if cell.value is not None
    }


def recomputed(paths, folder):
    """With every stored value taken out, LibreOffice has to work each formula out itself."""
    for path in paths:
        rewrite(path, "worksheets/sheet|workbook.xml$", lambda xml: re.sub(r"</f><v>[^<]*</v>", "</f>", xml) + " ")
    return [cells(path) for path in convert(paths, "xlsx", folder)]
