import io

import generated
import openpyxl
import pytest
from support import ROOT, SAMPLES, convert, errors_of, needs_libreoffice, run_json
from workshop import profit, read, told, workshop

import mixsheet
from mixsheet.common.defaults import SAMPLES as NAMES
from mixsheet.i18n import use_language
from mixsheet.inputs.template.start_page import example


def contents(source):
    """What a user meets, whichever XlsxWriter wrote it."""
    return [
        (
            sheet.title,
            [(cell.coordinate, cell.value, cell.comment and cell.comment.text) for row in sheet for cell in row],
            [(str(rule.sqref), rule.type, rule.formula1) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(source)
    ]


def test_the_files_in_templates_and_samples_are_what_the_command_writes():
    made = generated.workbooks()
    for name, content in made.items():
        assert contents(ROOT / name) == contents(io.BytesIO(content)), f"{name}: run python tests/generated.py"
    assert len(made) == 2 * (2 + len(NAMES))


def test_the_short_template_opens_on_instructions_and_helps_at_every_heading():
    book = openpyxl.load_workbook(ROOT / "templates" / "mixsheet.xlsx")
    assert (book.active.title, book.sheetnames[1:]) == ("Start here", ["Settings", "Resources", "Products", "Mixes"])
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes == "B2"
        assert sheet.data_validations.dataValidation
        assert all(cell.comment for cell in sheet[1])


@pytest.mark.parametrize("name", ["mixsheet", "mixsheet-full", "mixsheet-pt", "mixsheet-full-pt"])
def test_a_blank_template_asks_for_products_and_a_filled_one_solves_without_a_message(name, tmp_path):
    blank = ROOT / "templates" / f"{name}.xlsx"
    assert [code for code, _cell in errors_of(blank)] == ["no_products"]
    book = openpyxl.load_workbook(blank)
    resources, products = book.worksheets[2:4]
    resources["A2"], resources["B2"] = "Kiln", 90
    products["A2"], products["C2"], products["D2"] = "Vase", 30, 10
    products.cell(1, products.max_column, "Kiln").offset(1, 0).value = 3
    book.save(tmp_path / "mine.xlsx")
    result = mixsheet.solve(mixsheet.read(tmp_path / "mine.xlsx"))
    assert (result.totals.profit, result.messages, result.language) == (600, (), "pt" if "pt" in name else "en")


@pytest.mark.parametrize("name", NAMES)
def test_a_sample_has_a_proven_plan_and_the_same_profit_in_both_languages(name):
    english, portuguese = (
        mixsheet.solve(mixsheet.read(folder / f"{name}.xlsx"), trials=5) for folder in (SAMPLES, SAMPLES / "pt")
    )
    assert (english.status, english.messages, portuguese.messages) == ("optimal", (), ())
    assert english.totals.profit == pytest.approx(portuguese.totals.profit, rel=1e-4)
    assert 1 <= len(english.findings) <= 5


def test_mottas_annual_example_is_right_to_the_cent(tmp_path, capsys):
    # Section 8's contribution of 20,020/9 an hour, for 3,146 hours, less fixed costs of 5 million.
    path = run_json(capsys, "template", tmp_path / "m.xlsx", "--sample", "motta")[1]["output"]
    assert round(run_json(capsys, "solve", path)[1]["totals"]["profit"], 2) == 1_998_102.22


@needs_libreoffice
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_resource_typed_once_heads_its_column_on_products(kind, tmp_path):
    book = openpyxl.load_workbook(ROOT / "templates" / "mixsheet.xlsx")
    for row, resource in enumerate([("Kiln", 90), ("Clay", 40)], 2):
        book["Resources"].cell(row, 1, resource[0]).offset(0, 1).value = resource[1]
    products = book["Products"]
    first = next(cell for cell in products[1] if cell.data_type == "f")
    products["A2"], products["C2"], products["D2"] = "Vase", 30, 10
    first.offset(1, 0).value, first.offset(1, 1).value = 3, 2
    book.save(tmp_path / "mine.xlsx")
    (saved,) = convert([tmp_path / "mine.xlsx"], kind, tmp_path / "saved")
    result = mixsheet.solve(mixsheet.read(saved))
    assert (result.totals.profit, result.messages) == (400, ())  # the clay allows 20


def test_a_heading_typed_again_beside_the_templates_own_is_no_duplicate():
    sheets = workshop(("Shop", None, None, None), ("Shop", 4, 1, 1))
    assert profit(read(sheets)) == 2500


@pytest.mark.parametrize("lang", ["en", "pt"])
def test_the_example_on_the_opening_sheet_solves_without_a_warning(lang):
    with use_language(lang):
        problem = read({sheet.label: rows for sheet, rows in example().items()})
    # The saw takes 6.25 hours for 12.5 desks and 5 for 50 shelves, so only the workshop binds.
    assert (profit(problem), told(problem)) == (2500, [])


def test_a_limit_accepts_the_word_unlimited():
    book = openpyxl.load_workbook(ROOT / "templates" / "mixsheet.xlsx")
    for sheet, cell in (("Products", "G2"), ("Resources", "B2")):
        (rule,) = [rule for rule in book[sheet].data_validations.dataValidation if cell in rule.sqref]
        assert f'{cell}="unlimited"' in rule.formula1
