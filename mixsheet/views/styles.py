"""One font, one accent colour, and number formats that suit the numbers."""

from enum import Enum, auto
from typing import Any

import numpy as np

from mixsheet.common.arrays import Floats
from mixsheet.common.theme import ACCENT, ALERT, FONT, INK, MUTED, RULE, TINT
from mixsheet.i18n import decimals_for, language

_TILE = {"bg_color": TINT, "align": "center", "left": 5, "right": 5, "border_color": "#FFFFFF"}
LOOKS: dict[str, dict[str, Any]] = {
    "title": {"font_size": 18, "bold": True, "font_color": ACCENT},
    "heading": {"font_size": 13, "bold": True, "font_color": ACCENT, "valign": "bottom"},
    "text": {"text_wrap": True, "valign": "top"},
    "remark": {"text_wrap": True, "valign": "top", "font_color": MUTED, "font_size": 10},
    "alert": {"text_wrap": True, "valign": "top", "font_color": ALERT, "bold": True},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "text_wrap": True},
    "cell": {"bottom": 1, "bottom_color": RULE},
    "part": {"bottom": 1, "bottom_color": RULE, "font_color": MUTED, "italic": True},
    "caution": {"text_wrap": True, "valign": "top", "font_color": ALERT},
    "total": {"bold": True, "top": 1, "top_color": ACCENT, "bg_color": TINT},
    "marked": {"bg_color": TINT, "bottom": 1, "bottom_color": RULE},
    "pivot": {"bg_color": ACCENT, "font_color": "#FFFFFF", "bold": True},
    "input": {"bg_color": "#FFF8DC", "border": 1, "border_color": RULE},
    "tile label": {"font_color": MUTED, "top": 5, **_TILE},
    "tile": {"font_color": ACCENT, "bold": True, "font_size": 18, **_TILE},
    "link": {"font_color": ACCENT, "underline": 1, "font_size": 10},
}


class As(Enum):
    """What a column holds."""

    TEXT = auto()
    PROSE = auto()  # text that wraps
    SIGN = auto()  # text set like a number: a fraction, a relation
    MONEY = auto()
    RATE = auto()  # money per unit, which may need more than cents
    NUMBER = auto()
    EXACT = auto()  # a number with all the decimals that were typed
    CHANGE = auto()  # a number with its sign
    PERCENT = auto()

    @property
    def is_text(self) -> bool:
        return self in (As.TEXT, As.PROSE)


class Styles:
    def __init__(self, workbook: Any, currency: str) -> None:
        self._workbook, self._formats = workbook, dict[tuple[object, ...], Any]()
        self.currency = currency.replace('"', "").replace(";", "")[:12]

    def get(self, look: str, **more: Any) -> Any:
        key = (look, *sorted(more.items()))
        if key not in self._formats:
            base = {"font_name": FONT, "font_color": INK, "valign": "vcenter"}
            self._formats[key] = self._workbook.add_format(base | LOOKS[look] | more)
        return self._formats[key]

    def highlight(self, colour: str) -> Any:
        """For conditional formats, which take no font name."""
        return self._workbook.add_format({"font_color": "#FFFFFF", "bg_color": colour, "bold": True})

    def cell(self, look: str, kind: As, code: str) -> Any:
        if kind.is_text:
            indent = 3 if look == "part" else 1
            return self.get(look, align="left", indent=indent, **({"text_wrap": True} if kind == As.PROSE else {}))
        if look == "header":
            return self.get(look, align="right", indent=1)
        # Padded by the format, since LibreOffice draws a right indent unevenly.
        sections = [*code.split(";"), code.split(";")[0]][:3]
        return self.get(look, align="right", num_format=";".join(f"{section}_0" for section in [*sections, "@"]))

    def number_format(self, kind: As, values: Floats, decimals: int | None = None) -> tuple[str, int]:
        """The format for these values, and the characters that the longest takes."""
        sizes = np.abs(values)
        sizes = sizes[np.isfinite(sizes) & (sizes > 1e-9)]
        largest = float(sizes.max(initial=0))
        if kind == As.PERCENT:
            return "#,##0.0%;[Red]-#,##0.0%", len(f"{largest:,.1%}") + 1
        if decimals is None:
            decimals = min(decimals_for(float(np.quantile(sizes, 0.1))), 8) if len(sizes) and kind != As.MONEY else 2
            if kind in (As.NUMBER, As.CHANGE) and (np.abs(sizes - np.round(sizes)) < 1e-6).all():
                decimals = 0
        if kind == As.EXACT:
            decimals = next(
                (places for places in range(8) if np.allclose(sizes, np.round(sizes, places), rtol=1e-9)), 4
            )
        digits, symbol = "#,##0" + ("." + "0" * decimals if decimals else ""), ""
        if kind in (As.MONEY, As.RATE) and self.currency:
            symbol = self.currency + " " * (len(self.currency) > 1 or language() == "pt")
            digits = f'"{symbol}"{digits}'
        code = f"+{digits};[Red]-{digits};{digits}" if kind == As.CHANGE else f"{digits};[Red]-{digits}"
        return code, len(f"{largest:,.{decimals}f}") + len(symbol) + 1
