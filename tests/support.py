"""Builds inputs for the tests. A sheet is a list of rows, its header first."""

import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from unittest import mock

import openpyxl
import pandas as pd
import pytest
from sheet_rows import rows_of as rows_of
from sheet_rows import settings as settings

import mixsheet
from mixsheet import cli

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "samples"
MOTTA = {
    "Products": [
        ["Product", "Price", "Variable cost", "Machine I", "Machine II", "Machine III"],
        ["A", 10, 5, 0.5, 0.3, 0.2],
        ["B", 8, 6, 0.1, 0.15, 0.25],
        ["C", 5, 3, 0.05, 0.18, 0.12],
    ],
    "Resources": [["Resource", "Capacity"], ["Machine I", 205], ["Machine II", 140], ["Machine III", 100]],
}
SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")


def problem_of(sheets, **options):
    frames = {
        name.lower().replace(" ", "_"): pd.DataFrame(rows[1:], columns=rows[0], dtype=object)
        for name, rows in sheets.items()
    }
    return mixsheet.from_frames(**frames, **options)


def solved(sheets, **options):
    return mixsheet.solve(problem_of(sheets), **{"gap": 0, **options})


def answer(sheets, **options):
    return solved(sheets, **options).to_dict()


def without_explaining():
    """Within this, a solve has no worths, ranges or reasons. With whole numbers those take most of the time."""
    return mock.patch("mixsheet.results.pipeline.explain", return_value=None)


def plan_only(sheets, **options):
    with without_explaining():
        return answer(sheets, **options)


def named(records):
    return {record["name"]: record for record in records}


def quantities(found):
    return {product["name"]: product["quantity"] for product in found["products"]}


def write_book(path, sheets, edit=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(path)
    return path


def rewrite(path, pattern, change):
    """Edit the XML of the parts whose names match."""
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    before = dict(parts)
    for name in parts:
        if re.search(pattern, name):
            parts[name] = change(parts[name].decode()).encode()
    assert parts != before, "the edit changed nothing"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in parts.items():
            new.writestr(name, content)
    return path


def errors_of(source):
    """The code and place of each error in a file or in sheets."""
    with pytest.raises(mixsheet.InputError) as caught:
        problem_of(source) if isinstance(source, dict) else mixsheet.read(source)
    return [(m.code, f"{m.sheet}!{m.cell}" if m.cell else m.sheet) for m in caught.value.messages if m.level == "error"]


def run_json(capsys, *arguments):
    code = cli.main([*map(str, arguments), "--json"])
    return code, json.loads(capsys.readouterr().out)


def convert(paths, kind, folder):
    """Have LibreOffice open and save these files."""
    profile = (folder / "profile").as_uri()
    command = [
        SOFFICE,
        f"-env:UserInstallation={profile}",
        "--headless",
        "--convert-to",
        kind,
        "--outdir",
        folder,
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / f"{path.stem}.{kind.split(':')[0]}" for path in paths]
