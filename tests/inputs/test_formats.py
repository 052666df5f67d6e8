"""Files as Excel, LibreOffice, Google Sheets and scripts save them."""

import csv
import io
import re
import struct
import sys
import tracemalloc
import zipfile

import pytest
import xlsxwriter
import xlwt
from messy import clean, messy, read_as_clean
from openpyxl.styles import Font
from support import convert, errors_of, needs_libreoffice, rewrite, run_json, write_book
from workshop import told, workshop

import mixsheet
from mixsheet.inputs import cells, formats
from mixsheet.inputs.sheets import products, resource_columns

SHEETS = r"worksheets/sheet"
STRICT = {
    "schemas.openxmlformats.org/spreadsheetml/2006/main": "purl.oclc.org/ooxml/spreadsheetml/main",
    "schemas.openxmlformats.org/officeDocument/2006/relationships": "purl.oclc.org/ooxml/officeDocument/relationships",
}


def strict(xml):
    for usual, other in STRICT.items():
        xml = xml.replace(usual, other)
    return xml


def prefixed(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace(' xmlns="', ' xmlns:x="')


QUIRKS = {
    "strict OOXML": (r"\.(xml|rels)$", strict),
    "stored size too small": (SHEETS, lambda xml: re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1:B2"', xml)),
    "stored size too large": (
        SHEETS,
        lambda xml: re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1:XFD1048576"', xml),
    ),
    "a three-digit colour": ("styles", lambda xml: re.sub(r'<color theme="1"', '<color rgb="FFF"', xml)),
    "styles cut short": (
        "styles",
        lambda xml: xml.replace("<fills", "<fills><fill/></fills><other").replace(
            "</fills><borders", "</other><borders"
        ),
    ),
    "prefixed tags": (SHEETS, prefixed),
    "formatting down to the last row": (
        SHEETS,
        lambda xml: xml.replace("</sheetData>", '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
    ),
    "macros allowed": (
        r"Content_Types",
        lambda xml: xml.replace(
            "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
            "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
        ),
    ),
}


@pytest.mark.parametrize("quirk", QUIRKS)
def test_an_unusual_xlsx(quirk, tmp_path, either_reader):
    path = tmp_path / ("input.xlsm" if quirk == "macros allowed" else "input.xlsx")
    read_as_clean(rewrite(write_book(path, clean()), *QUIRKS[quirk]))


@pytest.mark.parametrize("quirk", ["strict OOXML", "prefixed tags", "a three-digit colour"])
def test_an_error_value_in_an_unusual_xlsx_is_not_read_as_a_blank(quirk, tmp_path, either_reader):
    sheets = clean()
    sheets["Products"][1][4] = "#REF!"
    assert errors_of(rewrite(write_book(tmp_path / "a.xlsx", sheets), *QUIRKS[quirk])) == [
        ("error_value", "Products!E2")
    ]


def test_cells_without_addresses_and_strings_in_line(tmp_path, either_reader):
    path = tmp_path / "script.xlsx"
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        for name, rows in clean().items():
            sheet, plain = book.add_worksheet(name), book.add_format()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row, plain)
    read_as_clean(rewrite(path, SHEETS, lambda xml: re.sub(r' r="\w+"', "", xml)))


def test_a_path_with_spaces_and_other_scripts(tmp_path):
    (folder := tmp_path / "área de trabalho 製品").mkdir()
    read_as_clean(write_book(folder / "план 2027.XLSX", clean()))


def test_a_stray_far_cell_costs_little_memory(tmp_path, either_reader):
    def stray(book):
        book["Products"]["XFD1048576"].font = Font(bold=True)
        book["Products"]["ZZ900000"] = " "

    tracemalloc.start()
    read_as_clean(write_book(tmp_path / "far.xlsx", clean(), stray))
    peak, _ = tracemalloc.get_traced_memory()[1], tracemalloc.stop()
    assert peak < 100e6


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for at, row in enumerate(rows):
            for column, value in enumerate(row):
                if value == "#REF!":
                    sheet.row(at).set_cell_error(column, value)
                else:
                    sheet.write(at, column, value)
    book.save(path)
    return path


def write_xlsb(path, sheets):
    """The fewest records of [MS-XLSB] that make a workbook."""

    def record(kind, body=b""):
        head = b"".join(bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(body)))
        return head + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if value == "#REF!":
            return record(3, place + b"\x17")
        return record(6, place + text(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))

    def links(*targets):
        kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        entries = (
            f'<Relationship Id="r{i}" Type="{kinds}/{kind}" Target="{to}"/>' for i, (kind, to) in enumerate(targets)
        )
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{"".join(entries)}</Relationships>'

    with zipfile.ZipFile(path, "w") as archive:
        listed = (
            record(156, struct.pack("<II", 0, i + 1) + text(f"r{i}") + text(name)) for i, name in enumerate(sheets)
        )
        archive.writestr("xl/workbook.bin", record(131) + record(143) + b"".join(listed) + record(144) + record(132))
        archive.writestr("_rels/.rels", links(("officeDocument", "xl/workbook.bin")))
        archive.writestr(
            "xl/_rels/workbook.bin.rels", links(*(("worksheet", f"worksheets/{i}.bin") for i in range(len(sheets))))
        )
        for i, rows in enumerate(sheets.values()):
            data = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9)) + record(145)
            for at, row in enumerate(rows):
                data += record(0, struct.pack("<IIH3xI", at, 0, 300, 0))
                data += b"".join(cell(column, value) for column, value in enumerate(row) if value is not None)
            archive.writestr(f"xl/worksheets/{i}.bin", data + record(146) + record(130))
    return path


def write_csv(folder, sheets, separator=",", encoding="utf-8", decimal="."):
    folder.mkdir()
    for name, rows in sheets.items():
        text = io.StringIO(newline="")
        shown = [[str(v).replace(".", decimal) if isinstance(v, float) else v for v in row] for row in rows]
        csv.writer(text, delimiter=separator).writerows(shown)
        (folder / f"{name}.csv").write_bytes(text.getvalue().encode(encoding))
    return folder


@pytest.mark.parametrize(("write", "name"), [(write_xls, "a.xls"), (write_xlsb, "a.xlsb"), (write_csv, "data")])
def test_other_formats_read_and_refuse_alike(write, name, tmp_path):
    read_as_clean(write(tmp_path / name, messy("total_row", "titles", "offset")))
    sheets = clean()
    sheets["Products"][1][4] = "#REF!"
    assert errors_of(write(tmp_path / f"wrong-{name}", sheets)) == [("error_value", "Products!E2")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), (";", "."), ("\t", ","), (",", ","), ("|", ".")]
)
def test_a_folder_of_csv_files(separator, decimal, encoding, tmp_path):
    read_as_clean(write_csv(tmp_path / "data", messy("portuguese", "sheet_names"), separator, encoding, decimal))


def test_an_unquoted_decimal_comma_that_shifts_a_csv_row_is_refused(tmp_path):
    (tmp_path / "Products.csv").write_text("Product,Margin,Max sales\nA,2,10\nB,2,5,10\n")
    assert errors_of(tmp_path) == [("no_header", "Products!D3")]


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_saved_by_libreoffice(kind, tmp_path):
    def dress(book):
        sheet = book["Products"]
        sheet["B2"], sheet["A4"], sheet["F2"] = "=25/2", 1001, 0.5 / 24
        sheet["B2"].number_format, sheet["F2"].number_format = '"R$" #,##0.00', "h:mm"
        sheet["E4"], book["Settings"]["B3"].number_format = '=IF(1=1,"",5)', "0%"
        sheet["D3"], sheet.row_dimensions[3].hidden = "=1-1", True

    def spoil(book):
        book["Products"]["E2"] = "=1/0"

    sources = [write_book(tmp_path / f"{edit.__name__}.xlsx", clean(), edit) for edit in (dress, spoil)]
    good, bad = convert(sources, kind, tmp_path / "saved")
    assert read_as_clean(good) == ["hidden"]
    assert errors_of(bad) == [("error_value", "Products!E2")]


@pytest.mark.parametrize(
    ("spoil", "code"),
    [
        (lambda content: b"", "empty_file"),
        (lambda content: content[: len(content) // 2], "damaged_file"),
        (lambda content: formats.OLE_SIGNATURE + bytes(600), "damaged_file"),
        (lambda content: formats.OLE_SIGNATURE + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda content: b"%PDF-1.7", "not_a_workbook"),
    ],
)
def test_a_file_that_is_no_readable_workbook(spoil, code, tmp_path):
    path = write_book(tmp_path / "input.xlsx", clean())
    path.write_bytes(spoil(path.read_bytes()))
    assert errors_of(path) == [(code, None)]


def test_a_missing_file_and_a_workbook_without_products(tmp_path):
    assert errors_of(tmp_path / "absent.xlsx") == [("no_file", None)]
    assert errors_of(write_book(tmp_path / "a.xlsx", {"Sheet1": [["Product"]]})) == [("no_products", "Sheet1")]


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [(products, "MAX_PRODUCTS", 2), (resource_columns, "MAX_USAGE", 4), (formats, "MAX_BYTES", 9000)],
)
def test_an_input_past_a_limit_is_refused(module, limit, value, tmp_path, monkeypatch):
    monkeypatch.setattr(module, limit, value)
    assert [code for code, _cell in errors_of(write_book(tmp_path / "a.xlsx", clean()))] == ["too_large"]


def test_too_many_rows_are_refused_before_any_is_loaded(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MAX_PRODUCTS", 10)
    monkeypatch.setattr("mixsheet.inputs.formats.xlsx.grid_of", None)
    rows = [["Product", "Margin"], *([i, 1] for i in range(1100))]
    assert errors_of(write_book(tmp_path / "a.xlsx", {"Products": rows})) == [("too_large", "Products")]


def test_a_sheet_padded_without_end_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("mixsheet.inputs.formats.xlsx_chunks.CHUNK_BYTES", 1000)
    path = rewrite(
        write_book(tmp_path / "a.xlsx", clean()),
        SHEETS,
        lambda xml: xml.replace("</sheetData>", " " * 9000 + "</sheetData>"),
    )
    assert errors_of(path) == [("damaged_file", None)]


@pytest.mark.parametrize("size", [700, 811, 1024])
def test_a_fault_is_found_wherever_the_scan_cuts_the_sheet(size, tmp_path, monkeypatch, either_reader):
    monkeypatch.setattr("mixsheet.inputs.formats.xlsx_chunks.CHUNK_BYTES", size)
    rows = [["Product", "Margin", "Max sales"], *([f"P{i}", 1, "#N/A" if i % 9 == 4 else 5] for i in range(80))]
    assert errors_of(write_book(tmp_path / "a.xlsx", {"Products": rows})) == [
        ("error_value", f"Products!C{i + 2}") for i in range(4, 80, 9)
    ]


def test_reading_leaves_the_input_as_it_was(tmp_path):
    path = write_book(tmp_path / "a.xlsx", clean())
    before = path.read_bytes()
    mixsheet.write_report(mixsheet.solve(mixsheet.read(path)), tmp_path / "b.xlsx")
    assert path.read_bytes() == before


def test_backslashes_in_the_names_inside_the_zip(tmp_path, either_reader):
    plain = write_book(tmp_path / "plain.xlsx", clean())
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(tmp_path / "in.xlsx", "w") as new:
        for name in old.namelist():
            entry = zipfile.ZipInfo()
            entry.filename = name.replace("/", "\\")
            new.writestr(entry, old.read(name))
    read_as_clean(tmp_path / "in.xlsx")


def test_an_escaped_line_break_in_a_heading(tmp_path, either_reader):
    path = write_book(tmp_path / "in.xlsx", clean())
    read_as_clean(rewrite(path, r"\.xml$", lambda xml: xml.replace("Variable cost", "Variable_x000d_\ncost")))


@needs_libreoffice
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_other_formats_show_hidden_sheets_struck_rows_and_units(kind, tmp_path):
    def dress(book):
        book["Resources"].sheet_state = "hidden"
        book["Products"]["A3"].font = Font(strike=True)
        book["Products"]["F2"].value, book["Products"]["F2"].number_format = 30, '0" min"'

    (saved,) = convert([write_book(tmp_path / "in.xlsx", clean(), dress)], kind, tmp_path / "saved")
    assert sorted(read_as_clean(saved)) == ["converted", "hidden", "struck"]


@needs_libreoffice
@pytest.mark.parametrize("kind", ["ods", "xls"])
def test_other_formats_show_elapsed_hours_and_a_plus(kind, tmp_path):
    def dress(book):
        book["Resources"]["B2"].number_format = "[h]"
        book["Scenarios"]["D2"].number_format = "+0%;-0%"

    changes = [["Applies to", "Field", "How", "More"], ["Shop", "Capacity", "multiply", 0.5]]
    sheets = workshop(shop=(100 / 24, "h"), Scenarios=changes)
    (saved,) = convert([write_book(tmp_path / "in.xlsx", sheets, dress)], kind, tmp_path / "saved")
    problem = mixsheet.read(saved)
    assert [problem.resources.capacity[0], problem.scenarios[0].edits[0].value] == pytest.approx([100, 1.5])


def test_a_thousands_comma_that_spills_into_the_unit(tmp_path):
    (tmp_path / "Resources.csv").write_text("Resource,Capacity,Unit\nShop,1,200\n")
    assert errors_of(products_csv(tmp_path, "Product,Margin,Shop\nDesk,8,2\n")) == [("units", "Resources!C2")]


def test_a_setting_whose_separator_contradicts_the_other_files(tmp_path):
    (tmp_path / "Settings.csv").write_text("Setting;Value\nFixed costs;1.500\n")
    problem = mixsheet.read(products_csv(tmp_path, "Product,Margin,Max sales\nDesk,8.50,2\n"))
    assert ("decimal_mark", "Settings!B2") in told(problem)


def products_csv(folder, text):
    (folder / "Products.csv").write_text(text, encoding="utf-8")
    return folder


def test_inch_marks_in_a_csv_are_read_and_an_open_quote_is_refused(tmp_path):
    inches = 'Product,Margin,Max sales\nDesk 60",8,2\nShelf 30",3,5\n'
    assert mixsheet.read(products_csv(tmp_path, inches)).products.names == ('Desk 60"', 'Shelf 30"')
    for rows in ('"Desk,8,2\nShelf,3,5\nBench,1,1\n', '"Desk,8,2\nShelf 30",3,5\nBench,1,1\n'):
        products_csv(tmp_path, "Product,Margin,Max sales\n" + rows)
        assert errors_of(tmp_path) == [("broken_quotes", "Products!A2")]


@pytest.mark.parametrize(("margin", "level"), [("8", "warning"), ("8,5", "note")])
def test_the_separator_alone_settles_a_number_only_with_a_warning(margin, level, tmp_path):
    problem = mixsheet.read(products_csv(tmp_path, f"Product;Margin;Max sales\nDesk;{margin};1.250\n"))
    levels = [message.level for message in problem.messages if message.code == "decimal_mark"]
    assert (problem.products.max_sales[0], levels) == (1250, [level])


def test_a_library_that_will_not_load_is_no_damaged_file(tmp_path, monkeypatch, capsys):
    path = write_xls(tmp_path / "in.xls", clean())
    monkeypatch.delitem(sys.modules, "mixsheet.inputs.formats.xls", raising=False)
    monkeypatch.setitem(sys.modules, "xlrd", None)
    code, found = run_json(capsys, "check", path)
    assert (code, found["messages"][0]["code"], "xlrd" in found["messages"][0]["text"]) == (1, "fault", True)


def test_a_csv_row_shifted_into_a_blank_last_column_is_refused(tmp_path):
    products_csv(tmp_path, "Product,Margin,Max sales,Comment\nDesk,8,1,250,\nShelf,3,50,\n")
    assert errors_of(tmp_path) == [("no_header", "Products!A2")]
