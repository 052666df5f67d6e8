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


def stored_and_recomputed(paths, folder):
    """For each workbook, the numbers that its formulas have stored, and those that LibreOffice works out, by place."""
    copies = [folder / path.name for path in paths]
    for copy, path in zip(copies, paths):
        copy.write_bytes(path.read_bytes())
    for path, fresh in zip(paths, recomputed(copies, folder / "out")):
        stored = cells(path)
        formulas = [place for place, cell in cells(path, formulas=True).items() if cell.data_type == "f"]
        places = [place for place in formulas if place in stored and stored[place].data_type == "n"]
        yield {place: stored[place].value for place in places}, {place: fresh[place].value for place in places}
