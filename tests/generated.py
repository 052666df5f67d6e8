"""The files that are made from the code. `python tests/generated.py` writes them; the tests keep them in step."""

import ast
import io
from pathlib import Path

from babel.messages import mofile, pofile

from mixsheet.common.defaults import SAMPLES
from mixsheet.i18n import LANGUAGES, use_language
from mixsheet.inputs.template import samples, workbook
from mixsheet.messages import Code, Level
from mixsheet.problem import schema

ROOT = Path(__file__).parent.parent
CATALOGUE = ROOT / "mixsheet" / "i18n" / "locale" / "pt" / "LC_MESSAGES" / "mixsheet.po"
FILES_PAGE = ROOT / "docs" / "files.md"
CODES_MARK = "<!-- The rest is written from mixsheet/messages/codes.py by tests/generated.py. -->"


def calls(*names):
    """Each call of these functions or methods in the package."""
    for path in sorted((ROOT / "mixsheet").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in names:
                yield node


def sentences():
    return {call.args[0].value for call in calls("_", "N_") if isinstance(call.args[0], ast.Constant)}


def catalogue():
    return pofile.read_po(io.BytesIO(CATALOGUE.read_bytes()))


def workbooks():
    made = {}
    for lang in LANGUAGES:
        with use_language(lang):
            for full in (False, True):
                made[f"templates/mixsheet{'-full' * full}{'-pt' * (lang == 'pt')}.xlsx"] = workbook.render(None, full)
            for name in SAMPLES:
                made[f"samples/{'pt/' * (lang == 'pt')}{name}.xlsx"] = workbook.render(samples.sample(name))
    return made


def reference():
    lines = ["# Sheets and columns", "", "<!-- Written from mixsheet/problem/schema.py by tests/generated.py. -->", ""]
    lines += ["Only Products is required. [Filling the workbook](filling.md) says how the sheets work together."]
    for sheet in schema.SHEETS:
        columns = schema.SETTING_ROWS if sheet is schema.SETTINGS else sheet.columns
        lines += ["", f"## {sheet.en} ({sheet.pt})", "", sheet.help, ""]
        lines += ["| Name | In Portuguese | Meaning | Also accepted |", "|---|---|---|---|"]
        for column in columns:
            choices = ", ".join(f"`{c.en}`" + f" (`{c.pt}`)" * (c.pt != c.en) for c in column.choices)
            meaning = column.help + f" Choices: {choices}." * bool(choices)
            lines.append(f"| {column.en} | {column.pt} | {meaning} | {', '.join(column.synonyms)} |")
    return "\n".join(lines) + "\n"


def files_page():
    """docs/files.md, with the tables that follow its mark made afresh."""
    by_hand, _tables = FILES_PAGE.read_text(encoding="utf-8").split(CODES_MARK)
    lines = [by_hand + CODES_MARK, "", "## Errors", "", "| Code | Meaning |", "|---|---|"]
    lines += [f"| `{code}` | {code.meaning} |" for code in Code if code.level == Level.ERROR]
    lines += ["", "## Warnings and notes", "", "| Code | Level | Meaning |", "|---|---|---|"]
    lines += [f"| `{code}` | {code.level} | {code.meaning} |" for code in Code if code.level != Level.ERROR]
    return "\n".join(lines) + "\n"


def write():
    known, wanted = catalogue(), sentences()
    for sentence in wanted:
        if sentence not in known:
            known.add(sentence, "")
    for message in [message for message in known if message.id and message.id not in wanted]:
        known.delete(message.id)
    for message in known:
        message.flags.clear()
    with CATALOGUE.open("wb") as source, CATALOGUE.with_suffix(".mo").open("wb") as compiled:
        pofile.write_po(source, known, width=120, sort_output=True)
        mofile.write_mo(compiled, known)
    for name, content in workbooks().items():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_bytes(content)
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8", newline="\n")
    FILES_PAGE.write_text(files_page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write()
