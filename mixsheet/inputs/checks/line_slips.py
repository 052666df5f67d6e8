"""Figures of a demand line that were most likely meant otherwise, such as 10 for 10%, or 90% for -10%.

Each message speaks of the first outlet, and names those like it. An outlet gets one message about its limits.
"""

import numpy as np

from mixsheet.common.arrays import Flags
from mixsheet.common.tolerances import CANCELLATION
from mixsheet.i18n import _, exact, percent
from mixsheet.inputs.checks.outlet_cells import as_change, is_own, is_share, quoted_outlets, source_cell
from mixsheet.messages import Code, Level, Log, Message
from mixsheet.problem import Problem, schema

MAX_USUAL_ELASTICITY = 10  # at which a rise of 10% loses every buyer
FAR = 3.0  # an amount this many times Price, or this many times under it, is hardly a price of the same thing
MIN_RISE_LIKE_A_SHARE = 0.5  # from here on, a Min price in percent must have been meant as a share of Price
USUAL_PERCENTAGES = (5, 10, 15, 20, 25)


def check_line_slips(problem: Problem, has_line: Flags, log: Log) -> None:
    """Refuse what cannot be right, and warn of what is doubtful. `has_line` flags the outlets to look at."""
    _warn_of_huge_elasticity(problem, has_line, log)
    limits = _LimitJudge(problem, has_line, log)
    limits.refuse_shares_of_price()
    limits.refuse_far_amounts()
    limits.warn_of_unsigned_cuts()
    limits.warn_of_doubled_prices()
    limits.warn_of_bare_percentages()
    limits.warn_of_price_outside()
    limits.warn_of_round_amounts()


def _warn_of_huge_elasticity(problem: Problem, has_line: Flags, log: Log) -> None:
    elasticity = problem.outlets.elasticity
    is_huge = has_line & (elasticity > MAX_USUAL_ELASTICITY)
    if not is_huge.any():
        return
    first = int(is_huge.argmax())
    text = _(
        "An Elasticity of {value} means that a price rise of {rise} loses every buyer. It is the percentage of demand "
        "lost for each 1% on the price, and is usually from 0.5 to 5. Check it for {names}.",
        value=exact(elasticity[first]),
        rise=percent(1 / elasticity[first]),
        names=quoted_outlets(problem, is_huge),
    )
    log.warning(Code.DOUBTFUL_PRICE, source_cell(problem, "elasticity", first), text)


class _LimitJudge:
    """Sets Min price and Max price beside Price. The gravest doubt must be asked about first."""

    def __init__(self, problem: Problem, has_line: Flags, log: Log) -> None:
        self._problem = problem
        self._log = log
        self._price = problem.outlets.price
        self._limit = {key: getattr(problem.outlets, key) for key in schema.PRICE_LIMITS}
        self._is_share = {key: is_share(problem, key) for key in schema.PRICE_LIMITS}
        self._is_untold = has_line & (self._price > 0)

    def refuse_shares_of_price(self) -> None:
        """90% and 120%, for -10% and 20%."""
        is_large = self._limit["min_price"] >= self._price * (1 + MIN_RISE_LIKE_A_SHARE)
        advice = _("A percentage is a change from Price: for 90% of Price, type -10%. Or else type the whole price.")
        self._tell(Level.ERROR, "min_price", self._is_share["min_price"] & is_large, advice)

    def refuse_far_amounts(self) -> None:
        """Limits that allow no price anywhere near today's: 10 and 15, or 0.9 and 1.2, beside a Price of 200."""
        is_far = {
            "min_price": self._limit["min_price"] > self._price * FAR,
            "max_price": self._limit["max_price"] < self._price / FAR,
        }
        for key in schema.PRICE_LIMITS:
            is_far_amount = is_far[key] & ~self._is_share[key]
            self._tell(Level.ERROR, key, is_far_amount & self._is_inherited(key), _advice_on_inherited())
            self._tell(Level.ERROR, key, is_far_amount, _advice_on_percent_sign())

    def warn_of_unsigned_cuts(self) -> None:
        """10%, for 10% off."""
        is_rise = self._is_share["min_price"] & (self._limit["min_price"] > self._price)
        advice = _("So the price must rise. To allow a cut, type a minus, as in -10%.")
        self._tell(Level.WARNING, "min_price", is_rise, advice)

    def warn_of_doubled_prices(self) -> None:
        """120%, for 20%."""
        is_doubled = self._is_share["max_price"] & (self._limit["max_price"] >= 2 * self._price)
        advice = _("A percentage is a change from Price: for 120% of Price, type 20%. Or else type the whole price.")
        self._tell(Level.WARNING, "max_price", is_doubled, advice)

    def warn_of_bare_percentages(self) -> None:
        """10, 0.1 or 0, for a percentage. Beside another amount, a low Min price is only a wide range."""
        is_low = ~self._is_share["min_price"] & (self._limit["min_price"] < self._price / FAR)
        self._tell(Level.WARNING, "min_price", is_low & self._is_share["max_price"], _advice_on_percent_sign())
        is_high = ~self._is_share["max_price"] & (self._limit["max_price"] > self._price * FAR)
        self._tell(Level.WARNING, "max_price", is_high & ~self._is_inherited("max_price"), _advice_on_percent_sign())
        self._tell(Level.WARNING, "max_price", is_high, _advice_on_inherited())

    def warn_of_price_outside(self) -> None:
        """Amounts that leave today's price out. A negative Max price in percent plainly asks for a cut."""
        is_outside = {
            "min_price": self._limit["min_price"] > self._price * (1 + CANCELLATION),
            "max_price": self._limit["max_price"] < self._price * (1 - CANCELLATION),
        }
        must_change = _("So today's price cannot be kept.")
        for key in schema.PRICE_LIMITS:
            is_amount = is_outside[key] & ~self._is_share[key]
            self._tell(
                Level.WARNING, key, is_amount & self._is_inherited(key), f"{must_change} {_advice_on_inherited()}"
            )
            self._tell(Level.WARNING, key, is_amount, f"{must_change} {_advice_on_percent_sign()}")

    def warn_of_round_amounts(self) -> None:
        """-10% and 15, where the Price is so near 15 that it could be either."""
        has_share = self._is_share["min_price"] | self._is_share["max_price"]
        advice = _("The other limit is a percentage. Type both as percentages, or both as amounts.")
        for key in schema.PRICE_LIMITS:
            is_round = np.isin(self._limit[key], USUAL_PERCENTAGES) & (self._limit[key] != self._price)
            self._tell(Level.WARNING, key, is_round & has_share & ~self._is_share[key], advice)

    def _is_inherited(self, key: str) -> Flags:
        """The markets that have a Price of their own, but take this limit from Products."""
        return is_own(self._problem, "price") & ~is_own(self._problem, key)

    def _tell(self, level: Level, key: str, is_suspect: Flags, advice: str) -> None:
        is_told = is_suspect & self._is_untold
        if not is_told.any():
            return
        self._is_untold &= ~is_told
        first = int(is_told.argmax())
        sentences = [self._how_read(key, first), advice]
        is_told[first] = False
        if is_told.any():
            sentences.append(_("Check {names} too.", names=quoted_outlets(self._problem, is_told)))
        cell = source_cell(self._problem, key, first)
        self._log.add(Message(level, Code.DOUBTFUL_PRICE, cell.sheet, cell.address, " ".join(sentences)))

    def _how_read(self, key: str, outlet: int) -> str:
        limit = self._limit[key][outlet]
        price = self._price[outlet]
        places = {"name": self._problem.outlet_names[outlet], "column": schema.PRODUCTS[key].label}
        if self._is_share[key][outlet]:
            return _(
                "For “{name}”, a {column} of {change} is {limit}, against a Price of {price}.",
                change=as_change(limit, price),
                limit=exact(limit),
                price=exact(price),
                **places,
            )
        return _(
            "For “{name}”, {column} is the amount {limit}, against a Price of {price}.",
            limit=exact(limit),
            price=exact(price),
            **places,
        )


def _advice_on_percent_sign() -> str:
    return _("If it is a change from Price, type it with the % sign, such as -10% or 15%.")


def _advice_on_inherited() -> str:
    return _("An amount on Products holds in every market. Give this market limits of its own, or type percentages.")
