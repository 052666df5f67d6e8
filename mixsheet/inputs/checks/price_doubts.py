"""Choices of price that are valid, but may not be what was meant."""

import numpy as np

from mixsheet.common.arrays import Flags, blank_as, flags_at, sum_by
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _, exact
from mixsheet.inputs.checks.incomplete_lines import warn_of_incomplete_lines
from mixsheet.inputs.checks.line_slips import FAR, check_line_slips
from mixsheet.inputs.checks.outlet_cells import demand_beside, is_own, own_cell, quoted_outlets
from mixsheet.inputs.checks.price_changes import joint_trial
from mixsheet.inputs.checks.price_flaws import most_in_markets
from mixsheet.messages import Code, Log
from mixsheet.problem import Problem
from mixsheet.problem.changes import apply
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS
from mixsheet.problem.pricing import TODAYS_OFFER


def check_price_choices(problem: Problem, log: Log) -> None:
    """Everything of the kind, for a problem whose periods and scenarios are valid."""
    if any(is_own(problem, key).any() for key in DEMAND_LINE_FIELDS):
        is_ever_line = _is_ever_line(problem)
        warn_of_incomplete_lines(problem, is_ever_line, log)
        check_line_slips(problem, is_ever_line, log)
        _warn_of_repriced_orders(problem, is_ever_line, log)
    if len(problem.price_points):
        _warn_of_no_limit_today(problem, log)
        _warn_of_far_points(problem, log)
        _warn_of_todays_price_again(problem, log)
        _warn_of_rising_demand(problem, log)
    if problem.chooses_prices:
        _warn_of_capped_markets(problem, log)


def _is_ever_line(problem: Problem) -> Flags:
    """The outlets that have a demand line as typed, or in some period, scenario or trial."""
    periods = [apply(problem, period.edits) for period in problem.periods]
    is_line = problem.outlets.has_demand_line
    for base in periods or [problem]:
        is_line |= base.outlets.has_demand_line
        for scenario in problem.scenarios:
            is_line |= apply(base, scenario.edits).outlets.has_demand_line
        is_line |= apply(base, joint_trial(base)).outlets.has_demand_line
    return is_line


def _warn_of_no_limit_today(problem: Problem, log: Log) -> None:
    points = problem.price_points
    is_unlimited = flags_at(points.outlet[np.isnan(points.typed_max_sales)], len(problem.outlets))
    if is_unlimited.any():
        text = _(
            "There is no Max sales for {names}, so today's Price, which is always among the price points, sells "
            "without limit. Type how many sell at it.",
            names=quoted_outlets(problem, is_unlimited),
        )
        log.warning(Code.DOUBTFUL_PRICE, own_cell(problem, "max_sales", int(is_unlimited.argmax())), text)


def _warn_of_far_points(problem: Problem, log: Log) -> None:
    """Points of 5 and 10 beside a Price of 200 may be changes, or in another unit."""
    points = problem.price_points
    is_far = (points.price > points.typed_price * FAR) | (points.price < points.typed_price / FAR)
    has_near_point = flags_at(points.outlet[~is_far], len(problem.outlets))
    is_doubtful = ~has_near_point[points.outlet] & (points.typed_price > 0)
    advice = _("Type each as a whole price, not as a change, and in the unit of Price.")
    _warn_of_points(problem, is_doubtful, "price", _("No price point is near today's Price."), advice, log)


def _warn_of_todays_price_again(problem: Problem, log: Log) -> None:
    """Today's offer may be listed with the others, as long as it says the same."""
    points = problem.price_points
    is_todays = np.isclose(points.price, points.typed_price, rtol=CANCELLATION, atol=0)
    is_same = np.isclose(points.max_sales, points.typed_max_sales, rtol=CANCELLATION, atol=0)
    is_doubtful = is_todays & ~is_same & ~np.isnan(points.typed_max_sales)
    doubt = _("This is today's Price, with another Max sales than today's, and the larger of the two holds.")
    _warn_of_points(problem, is_doubtful, "max_sales", doubt, _("Make them agree."), log)


def _warn_of_rising_demand(problem: Problem, log: Log) -> None:
    """A higher price that sells more always wins, so a slip in it decides the plan."""
    offers = problem.pricing.offers
    points = problem.price_points
    is_doubtful = np.zeros(len(points), dtype=bool)
    # Among equal prices the largest sales come first, so that they are not held against each other.
    order = np.lexsort((-offers.max_sales, offers.price, offers.outlet))
    cheaper = order[:-1]
    dearer = order[1:]
    sells_more = (offers.outlet[dearer] == offers.outlet[cheaper]) & (
        offers.max_sales[dearer] > offers.max_sales[cheaper]
    )
    # Today's offer has no row here, so the point that it is compared with stands for it.
    is_todays = offers.point[dearer] == TODAYS_OFFER
    has_own_warning = is_todays & np.isinf(offers.max_sales[dearer])
    point = np.where(is_todays, offers.point[cheaper], offers.point[dearer])
    is_doubtful[point[sells_more & ~has_own_warning]] = True
    doubt = _("A higher price sells more than a lower one, counting today's.")
    advice = _("Type all that would sell at each price, not the change in sales.")
    _warn_of_points(problem, is_doubtful, "max_sales", doubt, advice, log)


def _warn_of_points(problem: Problem, is_doubtful: Flags, key: str, doubt: str, advice: str, log: Log) -> None:
    """One warning, at the first of these points."""
    if not is_doubtful.any():
        return
    points = problem.price_points
    names = quoted_outlets(problem, flags_at(points.outlet[is_doubtful], len(problem.outlets)))
    text = " ".join([doubt, _("Check the price points of {names}.", names=names), advice])
    log.warning(Code.DOUBTFUL_PRICE, points.places.cell(key, int(is_doubtful.argmax())), text)


def _warn_of_capped_markets(problem: Problem, log: Log) -> None:
    """A total that leaves room for today's demand may be only the sum of the markets, and not meant as a limit."""
    products = problem.products
    markets = problem.markets
    today = sum_by(markets.product, blank_as(markets.max_sales, np.inf), len(products))
    at_most = sum_by(markets.product, most_in_markets(problem), len(products))
    fits_today = products.max_sales >= today * (1 - CANCELLATION)
    is_capped = fits_today & (products.max_sales < at_most * (1 - CANCELLATION))
    if is_capped.any():
        first = int(is_capped.argmax())
        text = _(
            "For “{name}”, Max sales on Products limits all the markets together to {total}, though lower prices could "
            "sell {demand}. If it is only their sum, clear it.",
            name=products.names[first],
            total=exact(products.max_sales[first]),
            demand=demand_beside(at_most[first], products.max_sales[first]),
        )
        is_capped[first] = False
        if is_capped.any():
            text += " " + _("Check {names} too.", names=quoted_outlets(problem, is_capped))
        log.warning(Code.DOUBTFUL_PRICE, products.places.cell("max_sales", first), text)


def _warn_of_repriced_orders(problem: Problem, is_line: Flags, log: Log) -> None:
    """Orders in a market are often a contract at an agreed price, which the line on Products was not meant for."""
    is_market = np.arange(len(problem.outlets)) >= len(problem.products)
    has_own_figure = np.any([is_own(problem, key) for key in DEMAND_LINE_FIELDS], axis=0)
    is_doubtful = is_market & is_line & ~has_own_figure & (problem.outlets.min_sales > 0)
    if is_doubtful.any():
        text = _(
            "For {names}, the price of the orders is chosen too, with the Elasticity, Min price and Max price on "
            "Products. If that price is agreed, type 0% under Min price and Max price on Markets. If it may move, type "
            "the market's Elasticity there.",
            names=quoted_outlets(problem, is_doubtful),
        )
        log.warning(Code.DOUBTFUL_PRICE, own_cell(problem, "min_sales", int(is_doubtful.argmax())), text)
