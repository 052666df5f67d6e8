"""What the styles of an OpenDocument spreadsheet say: number formats, struck-through fonts and hidden sheets."""

from functools import cache
from xml.etree.ElementTree import Element

from mixsheet.inputs.cells import NumberType
from mixsheet.inputs.formats import number_formats

# The namespaces, as ElementTree puts them before a name: table:table-row is TABLE + "table-row".
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
NUMBER = "{urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0}"
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

NUMBER_STYLES = (NUMBER + "number-style", NUMBER + "currency-style", NUMBER + "percentage-style")


class OdsStyles:
    """A file's styles, by name."""

    def __init__(self) -> None:
        self._styles: dict[str, Element] = {}
        self._number_styles: dict[str, Element] = {}
        # These are asked for every cell. A file lists its styles before its cells, so each answer can be kept.
        self.number_type = cache(self._number_type)
        self.is_struck = cache(self._is_struck)

    def add(self, style: Element) -> None:
        """Keep the style of a cell or a sheet, or a number format that such a style may refer to."""
        name = style.get(STYLE + "name", "")
        if style.tag in NUMBER_STYLES:
            self._number_styles[name] = style
        else:
            self._styles[name] = style

    def is_hidden(self, name: str) -> bool:
        """Whether a sheet in this style is hidden."""
        return self._setting(name, TABLE + "display") == "false"

    def _is_struck(self, name: str) -> bool:
        return self._setting(name, STYLE + "text-line-through-style") not in ("", "none")

    def _number_type(self, name: str) -> NumberType | None:
        """The type for the numbers in this style. Its format is spelt as Excel would, so that one parser reads both."""
        number_style = self._number_styles.get(self._setting(name, STYLE + "data-style-name"))
        if number_style is None:
            return None
        # A format in several sections points to the one for positive numbers, with a condition such as value()>=0.
        for section in number_style.findall(STYLE + "map"):
            if ">" in section.get(STYLE + "condition", ""):
                section_name = section.get(STYLE + "apply-style-name", "")
                number_style = self._number_styles.get(section_name, number_style)
        excel_format = "".join(_as_excel_format(piece) for piece in number_style)
        if number_style.tag == NUMBER + "percentage-style":
            # Here the percent sign scales the number, which in Excel only an unescaped one does.
            excel_format = excel_format.replace("\\%", "%")
        return number_formats.number_type(excel_format)

    def _setting(self, name: str, attribute: str) -> str:
        """An attribute of a style, of its properties or of the styles that it is based on. Empty if none has it."""
        seen = set()  # a broken file may base two styles on each other
        while name in self._styles and name not in seen:
            seen.add(name)
            style = self._styles[name]
            properties = list(style)
            for element in [style, *properties]:
                if attribute in element.attrib:
                    return element.attrib[attribute]
            name = style.get(STYLE + "parent-style-name", "")
        return ""


def _as_excel_format(piece: Element) -> str:
    """One piece of a number format, as Excel spells it: the text kg is \\k\\g, and three digits are 000."""
    if piece.tag in (NUMBER + "text", NUMBER + "currency-symbol"):
        return "".join(f"\\{letter}" for letter in piece.text or "")
    if piece.tag != NUMBER + "number":
        return ""
    zeros = "0" * int(piece.get(NUMBER + "min-integer-digits", 1))
    digits = zeros or "#"
    shows_thousands = float(piece.get(NUMBER + "display-factor", 1)) > 1
    if shows_thousands:
        return digits + ","
    return digits
