"""The workbook in the making: what every sheet's writer is handed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from mixsheet.common.arrays import Ints
from mixsheet.i18n import _, number
from mixsheet.results.result import Result
from mixsheet.views.charts import Charts
from mixsheet.views.page import Formula, Page
from mixsheet.views.styles import Styles

IN_FULL_UP_TO = 500  # products; beyond this only Optimal mix lists every one
MAIN = 50


def picked(names: Sequence[str], order: Ints) -> list[str]:
    return [names[index] for index in order.tolist()]


def yes_no(flag: object) -> str:
    return _("yes") if flag else _("no")


class Book:
    def __init__(self, workbook: Any, result: Result) -> None:
        self.result, self.answer, self.horizon = result, result.answer, result.answer.horizon
        self.settings, self.products = self.horizon.base.settings, self.horizon.base.products
        self.styles, self._workbook = Styles(workbook, self.settings.currency), workbook
        self.pages: list[Page] = []
        self._sources: dict[str, str] = {}
        self.is_long = len(self.products) > IN_FULL_UP_TO
        self.charts: Charts
        self.workings: Any  # a hidden sheet: chart points in column A, the terms of Try a mix beside them

    def page(self, name: str) -> Page:
        self.pages.append(Page(self._workbook.add_worksheet(name), self.styles))
        return self.pages[-1]

    def publish(self, key: str, address: str) -> None:
        """Let other sheets show a figure by pointing at this cell."""
        self._sources[key] = address

    def source(self, key: str) -> str:
        return self._sources.get(key, "")

    def linked(self, key: str, value: float | None) -> Formula | float | None:
        return Formula(f"={self._sources[key]}", value) if key in self._sources and value is not None else value

    @property
    def plan_name(self) -> str:
        return _("Best plan") if self.answer.is_optimised else _("Current plan")

    @property
    def objective_name(self) -> str:
        return {"profit": _("Profit"), "revenue": _("Revenue"), "units": _("Units sold")}[self.settings.objective]

    def in_money(self, label: str) -> str:
        return f"{label} ({self.settings.currency})" if self.settings.currency else label

    def in_objective(self, label: str) -> str:
        return label if self.settings.objective == "profit" else f"{label} ({self.objective_name.lower()})"

    def by_size(self) -> Ints:
        """Products in the plan first, the largest contribution leading."""
        plan = self.answer.plan
        assert plan is not None
        return np.lexsort((-plan.account.contribution, plan.sold == 0))

    def main_products(self, page: Page, order: Ints) -> Ints:
        if not self.is_long:
            return order
        page.remark(_("The first {} of {} products are shown here.", MAIN, number(len(order))))
        return order[:MAIN]

    def note_estimates(self, page: Page) -> None:
        if (sensitivity := self.answer.sensitivity) and sensitivity.estimated:
            page.remark(
                _(
                    "The worths and ranges are estimates: they keep the plan's yes/no choices and allow fractions of "
                    "a unit. Solve again to be sure of a change."
                )
            )
