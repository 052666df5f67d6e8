"""Which language a workbook is in, for a user who did not ask for one."""

import re
from collections.abc import Iterable

from mixsheet.inputs.cells import Grid
from mixsheet.inputs.sheets import setting_entries
from mixsheet.inputs.text.glossary import Glossary
from mixsheet.inputs.text.names import normalise, text_of
from mixsheet.problem import schema

CORNER_SIZE = 25  # rows and columns at the top left of Products, in which headings are sought

# The first sheet of mixsheet's results in Portuguese, and of a new workbook in a Portuguese Excel.
_PORTUGUESE_SHEETS = ("resumo", "planilha1")
# Every Portuguese name or synonym of a column of Products holds one of these, once it is normalised.
_PORTUGUESE_HEADING = re.compile(
    r"""
      produ(?:to|cao) | artigo | codigo | descricao | nome | grupo | familia | categoria
    | preco | custo | margem | lucro | despesas | comissao | compra
    | venda | demanda | pedidos | quantidade | minimo | maximo | atual | inteir[oa] | lote | estoque
    | elasticidade
    | ^(?:pv|cvu|mcu?)
    """,
    re.VERBOSE,
)
_IN_BOTH_LANGUAGES = ("sku", "item", "min", "max", "moq")


def language_of(grids: dict[str, Grid], sheet_names: Iterable[str] = ()) -> str:
    """The Language setting, or else the language of the headings of Products, or else that of the sheets' names."""
    chosen = _language_setting(grids)
    if chosen:
        return chosen
    if schema.PRODUCTS.key in grids:
        is_portuguese = _has_portuguese_headings(grids[schema.PRODUCTS.key])
    else:
        is_portuguese = any(normalise(name) in _PORTUGUESE_SHEETS for name in sheet_names)
    return "pt" if is_portuguese else "en"


def _language_setting(grids: dict[str, Grid]) -> str | None:
    if schema.SETTINGS.key not in grids:
        return None
    for entry in setting_entries.entries(grids[schema.SETTINGS.key]):
        if setting_entries.GLOSSARY.key(entry.label) != "language":
            continue
        chosen = Glossary(schema.LANGUAGE_CHOICES).key(text_of(entry.value))
        if chosen:
            return chosen
    return None


def _has_portuguese_headings(products: Grid) -> bool:
    """Each known heading has a vote, unless both languages use it. The sheet's name breaks a tie."""
    glossary = Glossary(schema.PRODUCTS.columns)
    corner = products.cells[:CORNER_SIZE, :CORNER_SIZE]
    texts = {text_of(value) for value in corner.ravel()}
    portuguese_votes = 0
    english_votes = 0
    for text in texts:
        if not glossary.match(text):
            continue
        before_brackets = normalise(text.split("(")[0])
        if _PORTUGUESE_HEADING.search(before_brackets):
            portuguese_votes += 1
        elif before_brackets not in _IN_BOTH_LANGUAGES:
            english_votes += 1
    if portuguese_votes == english_votes:
        return normalise(products.name).startswith("produto")
    return portuguese_votes > english_votes
