"""Scenarios: each beside the base, with what keeping the base plan would earn there."""

import numpy as np

from mixsheet.analysis.study import Answer
from mixsheet.common.arrays import Floats
from mixsheet.i18n import _, listed
from mixsheet.views.book import Book, picked, yes_no
from mixsheet.views.page import Col, Page, numbers_in
from mixsheet.views.styles import As
from mixsheet.wording.breaches import breaches_phrase
from mixsheet.wording.verdict import no_plan_sentences, status_sentence

BARS = 10


def _bottleneck(answer: Answer) -> str:
    places = answer.sensitivity.bottlenecks() if answer.sensitivity else []
    return "".join(answer.horizon.in_period(answer.horizon.base.resources.names[i], t) for t, i in places[:1])


def write(book: Book, page: Page) -> None:
    scenarios, base = book.result.scenarios, book.answer
    names, answers = [_("Base"), *(s.name for s in scenarios)], [base, *(s.answer for s in scenarios)]
    profit, revenue = (
        numbers_in([a.plan.totals[key] if a.plan else None for a in answers]) for key in ("profit", "revenue")
    )
    kept = numbers_in([profit[0], *(s.kept.totals.profit if s.kept else None for s in scenarios)])
    sold = np.array([a.plan.sold if a.plan else np.full(len(book.products), np.nan) for a in answers])
    priced, compares = not np.isnan(revenue).all(), base.plan is not None and base.is_optimised
    points = [a.plan.break_even["sales" if priced else "units"] if a.plan else None for a in answers]
    page.title(_("Scenarios"))
    page.remark(
        _(
            "Each scenario is planned afresh. A kept base plan is scaled down evenly if it no longer fits; what the "
            "market no longer takes is made and not sold."
        )
    )
    columns = [
        Col(_("Scenario"), names),
        Col(
            _("Profit"),
            [_("no plan") if np.isnan(p) and a.status != "cvp_only" else p for p, a in zip(profit, answers)],
            As.MONEY,
            "profit",
        ),
    ]
    first = page.block(columns).at("profit", 0)
    page.table(
        *columns,
        Col(_("Against the base"), np.round(profit - profit[0], 6), As.MONEY, formula=f"=ROUND({{profit}}-{first},6)")
        if base.plan
        else None,
        Col(_("Profit if the base plan is kept"), kept, As.MONEY) if compares else None,
        Col(_("Revenue"), revenue, As.MONEY) if priced else None,
        Col(_("Break-even sales") if priced else _("Break-even units"), points, As.MONEY if priced else As.NUMBER),
        Col(_("Main bottleneck"), [_bottleneck(a) for a in answers]) if any(map(_bottleneck, answers)) else None,
        *(_moves(book, sold) if compares else ()),
        looks=["marked"] + ["cell"] * len(scenarios),
        main=True,
    )
    for scenario in scenarios:
        answer = scenario.answer
        if answer.status not in ("optimal", "cvp_only"):
            sentences = status_sentence(answer.status, answer.gap), *no_plan_sentences(answer.status, answer.diagnosis)
            page.paragraph(f"{scenario.name}: {' '.join(sentences)}")
        elif scenario.kept and not scenario.kept.feasible:
            page.remark(
                _("Under {}, the kept plan is not feasible: {}.", scenario.name, breaches_phrase(scenario.kept.checks))
            )
    if not np.isnan(profit).all():
        series = {_("Planned afresh"): profit[:BARS]} | ({_("Base plan kept"): kept[:BARS]} if compares else {})
        axes = _("Scenario"), book.in_money(_("Profit"))
        page.charts(
            book.charts.bars(_("Profit in each scenario"), axes, names[:BARS], series),
            height=130 + 36 * len(names[:BARS]),
        )
        _quantities(book, page, names, sold)


def _moves(book: Book, sold: Floats) -> list[Col]:
    sides = {_("Entering"): (sold > 0) & (sold[0] == 0), _("Leaving"): (sold == 0) & (sold[0] > 0)}
    return [
        Col(header, [listed(picked(book.products.names, np.flatnonzero(row)), 3) for row in moved], As.PROSE, width=22)
        for header, moved in sides.items()
        if moved.any()
    ]


def _quantities(book: Book, page: Page, names: list[str], sold: Floats) -> None:
    planned = np.flatnonzero(~np.isnan(sold[:, 0]))
    always = np.asarray((sold[planned] > 0).all(axis=0))
    order = book.by_size() if book.answer.plan else np.arange(len(book.products))
    page.heading(_("Quantities in each scenario that has a plan"))
    page.table(
        Col(_("Product"), picked(book.products.names, order)),
        *(Col(names[at], sold[at, order], As.NUMBER) for at in planned),
        Col(_("In every mix"), picked([yes_no(False), yes_no(True)], always[order].astype(np.intp))),
    )
