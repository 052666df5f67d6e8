"""Tells the wording of a note, a footer or a section's heading from the name of an entry."""

import re

from mixsheet.inputs.text.names import fold

# Each pattern is matched against text without case or accents.
_REMARK = re.compile(
    r"^(?:[*†#¹²³]|\(\d\)"  # starts with a footnote's mark
    r"|(?:notes?|notas?|source|fonte|obs|observac\w+|nb)\b)"  # or with a word such as "Source"
    r"|[.:!]$"  # ends as a sentence does
    r"|: "  # "Rate: 5.2"
    r"|(?:\S+ ){8}"  # has more than eight words
)
_FOOTER = re.compile(
    # "Printed on 3 May", "All prices in euros"
    r"^(?:all |todos os |todas as )?(?:prepared|printed|generated|exported|updated|approved|checked|page|prices|"
    r"figures|amounts|values|elaborado|gerado|emitido|impresso|atualizado|aprovado|pagina|precos|valores)\b"
    # "120 records"
    r"|^\d+ (?:records|rows|items|registros|linhas|itens)\b"
)
# The "range" of "Oak range", and the "linha de" of "Linha de bolos".
_SECTION_WORD = re.compile(
    r"\b(?:range|line|family|group|section|products|linha|familia|grupo|secao|produtos)\b(?: de)?"
)


def is_remark(text: str) -> bool:
    """Whether the text is worded as a note or as a report's footer: "* Estimated", "Printed on 3 May"."""
    folded = fold(text)
    return bool(_REMARK.search(folded) or _FOOTER.search(folded))


def section_subject(heading: str) -> str:
    """The words that a section's subtotal would repeat: "Oak range" leaves the "oak" of "Subtotal oak"."""
    return _SECTION_WORD.sub("", fold(heading))
