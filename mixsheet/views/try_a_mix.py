"""Try a mix: live formulas that price any quantities as the program would, and name each broken limit."""

from dataclasses import replace

import numpy as np
from xlsxwriter.utility import quote_sheetname, xl_range_abs

from mixsheet.common.arrays import Flags, Floats, blank_as, sum_by
from mixsheet.common.theme import ALERT
from mixsheet.common.tolerances import tolerance
from mixsheet.i18n import _, number
from mixsheet.problem.choices import Direction
from mixsheet.views.book import Book, picked
from mixsheet.views.page import LONG, Block, Col, Formula, Page
from mixsheet.views.styles import As

MAX_PRODUCTS, MAX_TERMS = 100, 6000
OK = "OK"


def _n(value: float) -> str:
    return f"{value:.15g}" if value >= 0 else f"({value:.15g})"


def _text(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _verdict(*tests: tuple[str, str]) -> Formula:
    """The text of the first test that is true. The best plan passes them all."""
    return Formula(
        "=" + "".join(f"IF({test},{_text(text)}," for test, text in tests) + _text(OK) + ")" * len(tests), OK
    )


def write(book: Book, page: Page) -> None:
    _Sheet(book, page).write()


class _Sheet:
    def __init__(self, book: Book, page: Page) -> None:
        assert book.answer.plan is not None
        self.book, self.page, self.totals = book, page, book.answer.plan.totals
        self.best, self.problem = book.answer.plan.account.periods[0], book.horizon.base
        order = book.by_size()[: MAX_PRODUCTS if book.is_long else None]
        terms = sum_by(self.problem.usage.product, np.ones(len(self.problem.usage.product)), len(book.products))[order]
        self.order = order[: max(int(np.searchsorted(np.cumsum(terms), MAX_TERMS)), 1)]
        self.row_of = np.full(len(book.products), -1)
        self.row_of[self.order] = np.arange(len(self.order))
        self.shown, self._row = self.row_of >= 0, 0
        self.verdicts: list[Block] = []

    def write(self) -> None:
        book, page = self.book, self.page
        page.title(_("Try a mix"))
        remark = _("Type your own quantities in the yellow cells. The profit and the checks follow at once.")
        if not self.shown.all():
            remark += " " + _("The other {} products stay as in the best plan.", number(int((~self.shown).sum())))
        if book.horizon.stocked.any():
            remark += " " + _("Stock is not replanned here: it stays as in the best plan.")
        page.remark(remark)
        top, page.row = page.row, page.row + 5
        products = self._products()
        extra = self._resources(products)
        self._rules(products)
        end, page.row = page.row, top
        self._outcome(products, extra)
        page.row = end
        page.sheet.freeze_panes(top + 4, 0)
        alarm = {"type": "cell", "criteria": "!=", "value": _text(OK), "format": book.styles.highlight(ALERT)}
        for block in self.verdicts:
            page.sheet.conditional_format(*block.area("check"), alarm)

    def _sum(self, terms: list[Formula] | list[float]) -> str:
        """The range of these terms, put on the hidden sheet so that no formula outgrows Excel's limit."""
        sheet, first = self.book.workings, self._row
        for term in terms:
            if isinstance(term, Formula):
                sheet.write_formula(self._row, 2, term.text, None, float(term.value))
            else:
                sheet.write_number(self._row, 2, term)
            self._row += 1
        return f"{quote_sheetname(sheet.name)}!{xl_range_abs(first, 2, self._row - 1, 2)}"

    def _earned(self, block: Block, measure: str, product: int, value: float) -> Formula | None:
        steps, row, (flat, stepped) = self.problem.steps, self.row_of[product], self._rates[measure]
        if np.isnan(flat[product]) or np.isnan(stepped[steps.product == product]).any():
            return None
        if not len(own := np.flatnonzero(steps.product == product)):
            return Formula(f"={block.at('quantity', row)}*{_n(flat[product])}", value)
        quantity, filled, terms = block.at("quantity", row, far=True), steps.filled(self.best.sold), []
        for step in own:
            capped = f"MIN({quantity}+0,{_n(steps.end[step])})" if np.isfinite(steps.end[step]) else quantity
            terms.append(
                Formula(f"=MAX({capped}-{_n(steps.start[step])},0)*{_n(stepped[step])}", filled[step] * stepped[step])
            )
        return Formula(f"=SUM({self._sum(terms)})", value)

    def _idles(self) -> Flags:
        """Products that would stay in the range if none were made."""
        products, best, horizon = self.problem.products, self.best, self.book.horizon
        counted = np.any([rule.weights != 0 for rule in self.problem.rules if rule.measure == "products"], axis=0)
        cheaper = horizon.may_idle & horizon.starts_carried & (products.fixed_cost < products.drop_cost) & ~counted
        return np.where(best.made > 0, cheaper, best.carried)

    def _products(self) -> Block:
        page, best, products, order = self.page, self.best, self.problem.products, self.order
        self._rates = {measure: self.problem.rates(measure) for measure in ("revenue", "contribution")}
        cost_in = products.fixed_cost + products.launch_cost * ~best.was_carried
        cost_out = products.drop_cost * best.was_carried
        self.own_costs = np.where(best.carried, cost_in, cost_out)
        has_range = bool((cost_in + cost_out).any()) or any(rule.measure == "products" for rule in self.problem.rules)
        wanted = [
            Col(_("Product"), picked(products.names, order)),
            Col(_("Your quantity"), best.sold[order], As.NUMBER, "quantity", look="input", total=True),
            Col(_("Best plan"), best.sold[order], As.NUMBER, total=True),
            Col(_("Revenue"), [], As.MONEY, "revenue", total=True) if not np.isnan(products.price).all() else None,
            Col(_("Contribution"), [], As.MONEY, "contribution", total=True),
            Col(_("Carried"), [], As.NUMBER, "products", total=True) if has_range else None,
            Col(_("Its own fixed costs"), [], As.MONEY, "costs", total=True) if has_range else None,
            Col(_("Check"), [], key="check", width=22),
        ]
        columns = [column for column in wanted if column]
        block, idles, cells = page.block(columns), self._idles(), []
        self.earned = self.problem.measured("contribution", best.sold)
        for row, product in enumerate(order.tolist()):
            cells.append(
                {
                    "revenue": self._earned(block, "revenue", product, best.revenue[product]),
                    "contribution": self._earned(block, "contribution", product, self.earned[product]),
                    "products": Formula(
                        f"=IF({self._made(block, product)}>0,1,{int(idles[product])})", float(best.carried[product])
                    ),
                    "costs": Formula(
                        f"=IF({block.at('products', row)}=1,{_n(cost_in[product])},{_n(cost_out[product])})",
                        self.own_costs[product],
                    )
                    if has_range
                    else None,
                    "check": self._product_check(block, product),
                }
            )
        for column in columns:
            if not len(column.values):
                column.values = [line[column.key] for line in cells]
        self.verdicts.append(page.table(*columns))
        if block.count > 40:
            page.sheet.repeat_rows(block.first - 1)
        page.sheet.data_validation(
            *block.area("quantity"),
            {"validate": "decimal", "criteria": ">=", "value": 0, "error_message": _("Type a number, 0 or more.")},
        )
        return block

    def _made(self, block: Block, product: int, far: bool = False) -> str:
        quantity, more = (
            block.at("quantity", self.row_of[product], far),
            self.best.made[product] - self.best.sold[product],
        )
        return f"ROUND({quantity}+{_n(more)},9)" if more else quantity

    def _product_check(self, block: Block, product: int) -> Formula:
        products, quantity, made = (
            self.problem.products,
            block.at("quantity", self.row_of[product]),
            self._made(block, product),
        )
        room = float(tolerance(self.best.sold[product]))
        least, most, lot = products.min_sales[product], products.max_sales[product], products.min_lot[product]
        tests = [
            (f"{made}<0", _("Too few"), True),
            (f"{quantity}<{_n(least - room)}", _("Under Min sales"), least > 0),
            (f"{quantity}>{_n(most + room)}", _("Over Max sales"), most == most),
            (f"AND({made}>0,{made}<{_n(lot - room)})", _("Under Min lot"), lot > 0),
            (f"ABS({quantity}-ROUND({quantity},0))>0.000001", _("Not a whole number"), products.whole[product]),
        ]
        return _verdict(*((test, text) for test, text, applies in tests if applies))

    def _resources(self, products: Block) -> str:
        """Returns the term for the cost of extra capacity."""
        page, best, resources, usage = self.page, self.best, self.problem.resources, self.problem.usage
        entries = np.flatnonzero(self.shown[usage.product])
        moved = np.unique(usage.resource[entries])
        self.steady_extra = float(best.extra_cost.sum() - best.extra_cost[moved[:LONG]].sum())
        if not len(moved):
            return ""
        page.heading(_("Resources"))
        if len(moved) > LONG:
            page.remark(_("Only the first {} are checked.", number(LONG)))
        moved = moved[:LONG]
        buys, others = not np.isnan(resources.extra_cost[moved]).all(), self.problem.used(best.made * ~self.shown)
        columns = [
            Col(_("Resource"), picked(resources.names, moved)),
            Col(_("Capacity"), blank_as(resources.available[moved], np.inf), As.NUMBER, "capacity"),
            Col(_("Used"), [], As.NUMBER, "used"),
            *(
                [
                    Col(_("Extra to buy"), [], As.NUMBER, "extra"),
                    Col(_("Cost of extra"), [], As.MONEY, "cost", total=True),
                ]
                * buys
            ),
            Col(_("Check"), [], key="check", width=22),
        ]
        block, cells = page.block(columns), []
        for row, resource in enumerate(moved.tolist()):
            own = entries[usage.resource[entries] == resource]
            terms = [
                Formula(f"={self._made(products, p, far=True)}*{_n(a)}", best.made[p] * a)
                for p, a in zip(usage.product[own], usage.amount[own])
            ]
            rest = f"+{_n(others[resource])}" if others[resource] else ""
            cells.append(
                {
                    "used": Formula(f"=SUM({self._sum(terms)}){rest}", best.used[resource]),
                    **self._limit_cells(block, row, resource),
                }
            )
        for column in columns[2:]:
            column.values = [line[column.key] for line in cells]
        self.verdicts.append(page.table(*columns))
        return f"-{block.total('cost')}" if buys else ""

    def _limit_cells(self, block: Block, row: int, resource: int) -> dict[str, Formula | None]:
        resources, best = self.problem.resources, self.best
        used, capacity, room = (
            block.at("used", row),
            block.at("capacity", row),
            _n(float(tolerance(resources.available[resource]))),
        )
        cells: dict[str, Formula | None] = {"extra": None, "cost": None}
        ceiling, size = capacity, resources.extra_block[resource]
        if np.isfinite(resources.extra_cost[resource] + resources.upper[resource]):
            short = (
                f"MAX({used}-{capacity},0)"
                if np.isnan(size)
                else f"ROUNDUP(MAX({used}-{capacity}-{room},0)/{_n(size)},0)*{_n(size)}"
            )
            most, extra = resources.max_extra[resource], block.at("extra", row)
            cells["extra"] = Formula(
                f"=MIN({short},{_n(most)})" if np.isfinite(most) else f"={short}", best.extra[resource]
            )
            cells["cost"] = Formula(
                f"={extra}*{_n(resources.extra_cost[resource] / (1 if np.isnan(size) else size))}",
                best.extra_cost[resource],
            )
            ceiling += f"+{extra}"
        tests = [(f"{used}>{ceiling}+{room}", _("Over capacity"))] * bool(np.isfinite(resources.upper[resource]))
        tests += [(f"{used}<{capacity}-{room}", _("Under the minimum"))] * bool(np.isfinite(resources.lower[resource]))
        return cells | {"check": _verdict(*tests)}

    def _side(self, products: Block, measure: str, chosen: Flags, amounts: Floats) -> str:
        key, rows = "quantity" if measure == "units" else measure, np.sort(self.row_of[chosen & self.shown])
        if len(rows) <= 20:
            own = "+".join(products.at(key, row) for row in rows) or "0"
        else:
            own = f"SUMPRODUCT({products.span(key)},{self._sum((1.0 * chosen[self.order]).tolist())})"
        rest = amounts[chosen & ~self.shown].sum()
        return f"{own}+{_n(rest)}" if rest else own

    def _rules(self, products: Block) -> None:
        page, best = self.page, self.best
        rules = [rule for rule in self.problem.rules if rule.weights[self.shown].any()]
        if not rules:
            return
        page.heading(_("Rules"))
        if len(rules) > LONG:
            page.remark(_("Only the first {} are checked.", number(LONG)))
        columns = [
            Col(_("Rule"), [rule.name for rule in rules[:LONG]]),
            Col(_("Limit"), [], As.NUMBER, "limit"),
            Col(_("Your mix"), [], As.NUMBER, "level"),
            Col(_("Check"), [], key="check", width=22),
        ]
        block, cells = page.block(columns), []
        for row, rule in enumerate(rules[:LONG]):
            amounts, (level, limit) = best.measured(rule.measure), best.rule_sides(rule)
            room = _n(float(tolerance(np.abs(amounts * rule.weights).sum())))
            own, bound = block.at("level", row), block.at("limit", row)
            tests = [(f"{own}>{bound}+{room}", _("Over the limit"))] * (rule.direction != Direction.AT_LEAST)
            tests += [(f"{own}<{bound}-{room}", _("Under the minimum"))] * (rule.direction != Direction.AT_MOST)
            share = (
                None
                if rule.of is None
                else Formula(f"={_n(rule.value)}*({self._side(products, rule.measure, rule.of, amounts)})", limit)
            )
            cells.append(
                {
                    "limit": share or limit,
                    "level": Formula(f"={self._side(products, rule.measure, rule.members, amounts)}", level),
                    "check": _verdict(*tests),
                }
            )
        for column in columns[1:]:
            column.values = [line[column.key] for line in cells]
        self.verdicts.append(page.table(*columns))

    def _outcome(self, products: Block, extra: str) -> None:
        totals, floor = self.totals, self.book.settings.profit_floor
        steady = totals.contribution - self.earned[self.shown].sum() - self.own_costs[~self.shown].sum()
        steady -= self.steady_extra + totals.holding_cost + totals.fixed_costs
        costs = f"-{products.total('costs')}" if "costs" in products.columns else ""
        columns = [
            Col(_("Result"), [_("Profit"), _("Against the best plan"), _("Limits broken")]),
            Col(_("Your mix"), [], As.MONEY, "value"),
        ]
        profit = self.page.block(columns).at("value", 0)
        broken = [f"ROWS({block.span('check')})-COUNTIF({block.span('check')},{_text(OK)})" for block in self.verdicts]
        broken += [f"IF({profit}<{_n(floor - 0.005)},1,0)"] if floor is not None else []
        values = [
            Formula(f"={products.total('contribution')}{costs}{extra}+{_n(steady)}", totals.profit),
            Formula(f"=ROUND({profit}-{_n(totals.profit)},3)", 0.0),
            Formula("=" + "+".join(broken), 0.0),
        ]
        self.page.table(
            columns[0], replace(columns[1], values=values, kinds=[As.MONEY, As.MONEY, As.NUMBER]), looks=["total"] * 3
        )
