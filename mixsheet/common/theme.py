"""What the template and the report share: the font, the colours, and how text goes into a cell."""

FONT = "Calibri"
ACCENT, TINT, INK, MUTED, RULE, ALERT = "#1F5A85", "#E8F0F7", "#1E2328", "#5C6670", "#D5DBE1", "#B3400C"
# The accent, then Okabe and Ito's colours, which stay apart under colour blindness.
SERIES = (ACCENT, "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F", "#000000")


def as_text(text: str) -> str:
    """Text that is safe in a cell. XlsxWriter would take "<r>…</r>" for markup of its own."""
    return text[:32_000] + " " * (text.startswith("<r>") and text.endswith("</r>"))
