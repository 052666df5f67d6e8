import re
from string import Formatter

import generated
import openpyxl
import pytest
from support import SAMPLES, run_json

import mixsheet
from mixsheet import cli
from mixsheet.i18n import _, use_language

TRANSLATIONS = {message.id: message.string for message in generated.catalogue() if message.id}


def test_every_sentence_is_translated_with_its_places_and_compiled():
    def places(text):
        return [field for _text, field, _style, _conversion in Formatter().parse(text) if field is not None]

    assert set(TRANSLATIONS) == generated.sentences(), "run: python tests/generated.py"
    with use_language("pt"):
        for english, portuguese in TRANSLATIONS.items():
            assert portuguese, english
            assert places(portuguese) == places(english), english
            assert _(english) == portuguese, "run: python tests/generated.py"


@pytest.mark.parametrize("name", ["bakery", "furniture", "seasonal", "motta"])
def test_no_english_reaches_a_portuguese_sample_or_its_report(name, tmp_path):
    def words(texts):
        return {word for text in texts for word in re.findall(r"[^\W\d]{3,}", text.lower())}

    source = SAMPLES / "pt" / f"{name}.xlsx"
    report = mixsheet.write_report(mixsheet.solve(mixsheet.read(source), trials=10), tmp_path / "r.xlsx")
    books = [openpyxl.load_workbook(path, data_only=True) for path in (source, report)]
    texts = [
        value
        for book in books
        for sheet in book
        for row in sheet.values
        for value in (sheet.title, *row)
        if isinstance(value, str)
    ]
    english = words(TRANSLATIONS) - words(TRANSLATIONS.values())
    assert words(text for text in texts if text != source.name and len(text) != 64) & english == set()


def test_numbers_in_sentences_are_written_the_brazilian_way(tmp_path, capsys):
    printed = run_json(capsys, "solve", SAMPLES / "pt" / "motta.xlsx", "-o", tmp_path / "r.xlsx")[1]
    assert "Cada hora a mais rende Cr$\u00a09,56 de lucro, até um acréscimo de 31.460 h." in printed["findings"][0]


def test_the_flag_wins_over_the_headings(tmp_path, capsys):
    output = run_json(capsys, "solve", SAMPLES / "motta.xlsx", "--lang", "pt", "-o", tmp_path / "r.xlsx")[1]["output"]
    assert openpyxl.load_workbook(output).sheetnames[:2] == ["Resumo", "Mix ótimo"]


def test_a_wrong_command_is_explained_in_portuguese(capsys):
    assert cli.main(["solve", "--lang", "pt"]) == 2
    assert "faltam os argumentos" in capsys.readouterr().err
