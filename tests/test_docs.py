"""The docs' examples run, and what they list is what the code has."""

import re

import generated
import pytest
from support import ROOT, answer, named, rows_of

import mixsheet

DOCS = ROOT / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def examples(name):
    """By heading: each table that stands under a bold name, as a list of dictionaries."""
    found = {}
    for section in page(name).split("\n## ")[1:]:
        tables = found[section.splitlines()[0]] = {}
        for title, table in re.findall(r"\*\*([\w ]+)\*\*\n\n((?:\|.*\n)+)", section):
            header, _rule, *rows = (
                [cell.strip() or None for cell in line.split("|")[1:-1]] for line in table.splitlines()
            )
            tables[title] = [dict(zip(header, row)) for row in rows]
    return found


EXAMPLES = examples("recipes.md") | examples("changes.md")
WORKSHOP = next(iter(EXAMPLES.values()))


def figures(found, row):
    if "Plan" in row:
        return dict(
            zip(("Average", "Bad case", "Good case"), map(found["simulation"][row["Plan"]].get, ("mean", "p5", "p95")))
        )
    for key in {"Scenario", "Period"} & set(row):
        found = named(found[key.lower() + "s"])[row[key]]
    own = {
        "Profit": found["totals"]["profit_after_stock_change"],
        "Extra": found["resources"][0]["extra"],
        "Kept": found.get("kept_profit"),
    }
    for name, product in named(found["products"]).items():
        own[name] = product["quantity"]
        own |= {f"{name} {key}": product.get(key) for key in ("made", "bought", "used", "waste", "stock", "price")}
    own |= {route["name"]: route["made"] for route in found.get("routes") or []}
    for market in found.get("markets") or []:
        own[market["name"]] = market["quantity"]
        own[f"{market['name']} price"] = market["price"]
    return own


@pytest.mark.parametrize("question", EXAMPLES)
def test_an_example_gives_its_answer(question):
    tables = dict(EXAMPLES[question])
    wanted = tables.pop("Answer")
    for sheet, key in (("Products", "Product"), ("Resources", "Resource")):
        rows = {row[key]: row for row in WORKSHOP[sheet]}
        for added in tables.get(sheet, []):
            rows[added[key]] = rows.get(added[key], {}) | added
        tables[sheet] = list(rows.values())
    found = answer({sheet: rows_of(rows) for sheet, rows in tables.items()})
    for row in wanted:
        for key in set(row) - {"Scenario", "Period", "Plan"}:
            value = float(row[key].removeprefix("about ").replace(",", ""))
            assert figures(found, row)[key] == pytest.approx(value, abs=0.005, rel=0.01 * ("about" in row[key])), key


def test_the_volume_that_chairs_could_lose_is_as_the_results_page_says():
    found = answer({sheet: rows_of(WORKSHOP[sheet]) for sheet in ("Products", "Resources")})
    assert "3.50 ÷ 13.50" in page("results.md")
    assert named(found["products"])["Chair"]["volume_to_lose"] == pytest.approx(3.50 / 13.50)


def test_the_python_example_prints_what_it_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    code = re.search(r"(?s)```python\n(.*?)```", page("interface.md"))[1]
    exec(code, {})
    assert f"# {capsys.readouterr().out}" in code
    assert (tmp_path / "results.xlsx").exists()


def test_the_docs_name_the_whole_public_interface():
    assert [name for name in mixsheet.__all__ if f"`{name}" not in page("interface.md")] == []


def test_the_tables_of_codes_follow_the_catalogue():
    assert page("files.md") == generated.files_page(), "run: python tests/generated.py"


def test_every_link_leads_to_a_file():
    for path in [ROOT / "README.md", *DOCS.glob("*.md")]:
        for target in re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8")):
            assert (path.parent / target).exists(), (path.name, target)


def test_the_reference_page_follows_the_schema():
    assert page("reference.md") == generated.reference(), "run: python tests/generated.py"
