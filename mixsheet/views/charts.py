"""Native charts. Their points stand on a hidden sheet, so that a chart can show "the top few and others"."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mixsheet.common.arrays import Floats
from mixsheet.common.theme import FONT, INK, MUTED, RULE, SERIES, as_text

MAX_LINES = 8
Numbers = Sequence[float | None] | Floats
_SMALL = {"name": FONT, "size": 9, "color": MUTED, "bold": False}


@dataclass(frozen=True)
class Line:
    name: str
    x: Numbers
    y: Numbers
    style: str = "line"  # line, bold, dashed, dotted (a line with its points marked) or point


def _label(text: str, most: int = 200) -> str:
    # XlsxWriter takes a title such as "Oven!A1" for a cell reference.
    return (text if len(text) <= most else text[: most - 1] + "…").replace("!", "! ")


def _number_format(*series: Numbers) -> str:
    largest = max(
        (abs(value) for values in series for value in values if value is not None and math.isfinite(value)), default=0
    )
    return "#,##0" if largest >= 20 else "#,##0.0#"


class Charts:
    def __init__(self, workbook: Any, sheet: Any) -> None:
        self._workbook, self._sheet, self._row = workbook, sheet, 0

    def _cells(self, values: Sequence[str] | Numbers) -> list[Any]:
        first, self._row = self._row, self._row + len(values) + 1
        for row, value in enumerate(values, first):
            if isinstance(value, str):
                self._sheet.write_string(row, 0, as_text(value))
            elif value is not None and math.isfinite(value):
                self._sheet.write_number(row, 0, value if abs(value) > 1e-9 else 0)
        return [self._sheet.name, first, 0, first + len(values) - 1, 0]

    def _new(self, kind: dict[str, str], title: str, legend: bool) -> Any:
        chart = self._workbook.add_chart(kind)
        chart.description = title
        chart.set_title({"name": _label(title), "name_font": {"name": FONT, "size": 11, "bold": True, "color": INK}})
        chart.set_legend({"position": "bottom", "font": _SMALL} if legend else {"none": True})
        chart.set_chartarea({"border": {"color": RULE}})
        return chart

    def _axis(self, name: str, code: str = "", grid: bool = False, **more: Any) -> dict[str, Any]:
        axis = {
            "name": _label(name),
            "name_font": _SMALL,
            "num_font": _SMALL,
            "line": {"color": RULE},
            "label_position": "low",
        }
        return (
            axis
            | {"major_gridlines": {"visible": grid, "line": {"color": "#ECEFF2"}}}
            | ({"num_format": code} if code else {})
            | more
        )

    def bars(
        self,
        title: str,
        axes: tuple[str, str],
        names: Sequence[str],
        series: Mapping[str, Numbers],
        upright: bool = False,
        code: str = "",
    ) -> Any:
        """`axes` names the categories, then the values."""
        chart = self._new({"type": "column" if upright else "bar"}, title, legend=len(series) > 1)
        categories, code = self._cells([_label(name, 26) for name in names]), code or _number_format(*series.values())
        labelled = len(names) * len(series) <= (12 if upright else 20)
        for colour, (name, values) in zip(SERIES, series.items()):
            chart.add_series(
                {
                    "name": self._cells([name])[:3],
                    "categories": categories,
                    "values": self._cells(values),
                    "fill": {"color": colour},
                    "gap": 45,
                    "data_labels": {"value": labelled, "num_format": code, "font": _SMALL} if labelled else None,
                }
            )
        least = min((value for values in series.values() for value in values if value is not None), default=0)
        across = self._axis(axes[0])
        along = self._axis(axes[1], code, grid=not labelled, min=0 if least >= 0 else None)
        if labelled:
            along |= {"label_position": "none", "major_tick_mark": "none", "line": {"none": True}}
            most = max((value for values in series.values() for value in values if value is not None), default=0)
            along["max"] = most + 0.3 * (most - min(least, 0)) if most > 0 and not upright else None  # room for a label
        if not upright:
            across |= {"reverse": True, "interval_unit": 1, "crossing": "max"}
        chart.set_x_axis(across if upright else along)
        chart.set_y_axis(along if upright else across)
        return chart

    def lines(
        self, title: str, axes: tuple[str, str], lines: Sequence[Line], from_zero: bool = True, **limits: float
    ) -> Any:
        chart = self._new({"type": "scatter", "subtype": "straight"}, title, legend=len(lines) > 1)
        for index, line in enumerate(lines):
            colour = INK if line.style == "point" else SERIES[index % len(SERIES)]
            stroke = {
                "color": colour,
                "width": 3.0 if line.style == "bold" else 1.75,
                "dash_type": "dash" if line.style == "dashed" else "solid",
            }
            marker = {
                "type": "circle",
                "size": 9 if line.style == "point" else 4,
                "fill": {"color": colour},
                "border": {"color": colour},
            }
            chart.add_series(
                {
                    "name": self._cells([_label(line.name, 30)])[:3],
                    "categories": self._cells(line.x),
                    "values": self._cells(line.y),
                    "line": {"none": True} if line.style == "point" else stroke,
                    "marker": marker if line.style in ("point", "dotted") else {"type": "none"},
                }
            )
        xs, ys = [line.x for line in lines], [line.y for line in lines]
        left = {"min": 0} if from_zero else {"min": _round_below([x for values in xs for x in values if x is not None])}
        chart.set_x_axis(self._axis(axes[0], _number_format(*xs), **left, max=limits.get("right")))
        chart.set_y_axis(
            self._axis(axes[1], _number_format(*ys), grid=True, min=limits.get("bottom"), max=limits.get("top"))
        )
        return chart


def _round_below(values: list[float]) -> float:
    step = 10 ** math.floor(math.log10((max(values) - min(values)) or 1))
    return math.floor(min(values) / step) * step
