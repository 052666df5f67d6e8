"""What the styles of an OpenDocument spreadsheet say: number formats, struck-through fonts and hidden sheets."""

from functools import cache
from xml.etree.ElementTree import Element

from mixsheet.inputs.cells import NumberType
from mixsheet.inputs.formats import number_formats

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
NUMBER_STYLES = (NUMBER + "number-style", NUMBER + "currency-style", NUMBER + "percentage-style")


class Styles:
    """A file lists its styles before its cells, so each answer can be kept."""

    def __init__(self) -> None:
        self._styles: dict[str, Element] = {}
        self._number_styles: dict[str, Element] = {}
        self.number_type = cache(self._number_type)
        self.strikes = cache(self._strikes)

    def add(self, style: Element) -> None:
        known = self._number_styles if style.tag in NUMBER_STYLES else self._styles
        known[style.get(STYLE + "name", "")] = style

    def hides(self, name: str) -> bool:
        return self._setting(name, TABLE + "display") == "false"

    def _strikes(self, name: str) -> bool:
        return self._setting(name, STYLE + "text-line-through-style") not in ("", "none")

    def _number_type(self, name: str) -> NumberType | None:
        style = self._number_styles.get(self._setting(name, STYLE + "data-style-name"))
        if style is None:
            return None
        # A format in several sections points to the one for positive numbers.
        for section in style.findall(STYLE + "map"):
            if ">" in section.get(STYLE + "condition", ""):
                style = self._number_styles.get(section.get(STYLE + "apply-style-name", ""), style)
        code = "".join(map(_as_in_excel, style))
        if style.tag == NUMBER + "percentage-style":
            code = code.replace("\\%", "%")
        return number_formats.number_type(code)

    def _setting(self, name: str, attribute: str) -> str:
        """An attribute of a style, of its properties or of the styles that it is based on."""
        seen = set()
        while name in self._styles and name not in seen:
            seen.add(name)
            style = self._styles[name]
            for element in (style, *style):
                if attribute in element.attrib:
                    return element.attrib[attribute]
            name = style.get(STYLE + "parent-style-name", "")
        return ""


def _as_in_excel(piece: Element) -> str:
    if piece.tag in (NUMBER + "text", NUMBER + "currency-symbol"):
        return "".join(f"\\{letter}" for letter in piece.text or "")
    if piece.tag != NUMBER + "number":
        return ""
    digits = "0" * int(piece.get(NUMBER + "min-integer-digits", 1)) or "#"
    shows_thousands = float(piece.get(NUMBER + "display-factor", 1)) > 1
    return digits + "," * shows_thousands
