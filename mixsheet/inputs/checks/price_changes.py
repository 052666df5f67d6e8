"""Changes that would not do what they seem to, where a price is chosen or an Elasticity is given."""

from collections.abc import Callable
from enum import Enum, auto

import numpy as np

from mixsheet.common.arrays import Flags, flags_at
from mixsheet.common.tolerances import ROUNDING
from mixsheet.i18n import _, exact, percent
from mixsheet.inputs.checks.incomplete_lines import no_effect_on_points
from mixsheet.inputs.checks.line_slips import check_line_slips
from mixsheet.inputs.checks.outlet_cells import has_points, is_share, quoted_outlets
from mixsheet.messages import Cell, Code, Level, Log, Message
from mixsheet.problem import Change, Edit, Problem, Target
from mixsheet.problem.changes import new_values
from mixsheet.problem.choices import How
from mixsheet.problem.price_limits import DEMAND_LINE_FIELDS, limits_after, limits_in_force
from mixsheet.problem.schema import PRICE_LIMITS
from mixsheet.problem.spreading import INHERITED, is_reached, parts_of

# Of the way from Low to High. It is no round share, so that no price falls on its limits by chance.
ORDINARY_DRAW = 0.618

Sentence = Callable[[str], str]  # given the names of the outlets


class Occasion(Enum):
    """What some edits belong to."""

    PERIOD = auto()
    SCENARIO = auto()
    TRIAL = auto()


def joint_trial(problem: Problem) -> tuple[Edit, ...]:
    """A draw of all the uncertain inputs at once. Empty unless one of them is a figure of a demand line."""
    inputs = problem.uncertain_inputs
    if not any(each.change.field in (*DEMAND_LINE_FIELDS, "max_sales", "price") for each in inputs):
        return ()
    return tuple(
        Edit(each.change, each.low + ORDINARY_DRAW * (each.high - each.low), each.cell, each.is_share)
        for each in inputs
    )


def elasticity_below_zero(problem: Problem, edit: Edit) -> str:
    """The message for an edit that takes the size of an Elasticity past 0; "" for any other."""
    if edit.change.field != "elasticity" or edit.change.how == How.SET:
        return ""
    for part in parts_of(problem, edit):
        sizes = new_values(problem, part)
        for position in np.flatnonzero(sizes < -ROUNDING).tolist():
            return _(
                "This takes the Elasticity of “{name}” to {value}. Its sign is ignored, so a change acts on its size, "
                "which cannot go under 0. To make buyers more sensitive, add a positive number, or multiply by more "
                "than 1.",
                name=getattr(problem, part.change.table).names[part.change.targets[position]],
                value=exact(sizes[position]),
            )
    return ""


def outlets_reached(problem: Problem, change: Change) -> Flags:
    """The outlets that a change to a column of both Products and Markets is meant for."""
    markets = problem.markets
    count = len(problem.products)
    if change.table == Target.MARKETS:
        return flags_at(count + change.targets, count + len(markets))
    is_named = flags_at(change.targets[is_reached(problem, change)], count)
    in_markets = is_named[markets.product]
    if change.how == How.SET:
        in_markets &= np.isnan(getattr(markets, change.field)) & (change.field in INHERITED)
    return np.append(is_named & ~problem.roles.has_markets, in_markets)


class PriceChanges:
    """Is shown the edits of each period, scenario and trial. It says each thing once for a row."""

    def __init__(self, base: Problem, log: Log) -> None:
        self._base = base
        self._log = log
        self._told: set[tuple[Change, Sentence | Code]] = set()
        # For each edit to a demand line: the outlets that it is meant for, and what it belongs to.
        self._line_edits: dict[Cell, tuple[Flags, Occasion]] = {}
        self._with_effect: set[Cell] = set()  # those that met a line
        self._limit_edits: set[Cell] = set()  # those to Min price or Max price
        self._ever_on_line = np.zeros(len(base.products) + len(base.markets), dtype=bool)

    def notice_edit(self, problem: Problem, edit: Edit) -> None:
        """`problem` is what the edit is about to change."""
        change = edit.change
        if change.field == "elasticity" and change.how == How.ADD and edit.value != 0:
            self._warn_of_ignored_sign(problem, edit)
        elif change.field in PRICE_LIMITS and change.how == How.MULTIPLY and edit.value != 1:
            self._warn_of_multiplied_share(problem, edit)

    def notice_result(self, before: Problem, after: Problem, edits: tuple[Edit, ...], occasion: Occasion) -> None:
        """`after` is what all these edits have made of `before`."""
        changes_lines = any(edit.change.field in DEMAND_LINE_FIELDS for edit in edits)
        if not (changes_lines or _has_price_input(after)):
            return
        is_on_line = before.outlets.has_demand_line | after.outlets.has_demand_line
        self._ever_on_line |= is_on_line
        if changes_lines:
            self._check_slips(after, edits)
        for edit in edits:
            if edit.change.field == "price":
                self._tell_of_price(before, after, edit, edits, occasion)
            elif edit.change.field == "max_sales":
                self._tell_of_max_sales(before, after, edit, occasion)
            elif edit.change.field in DEMAND_LINE_FIELDS:
                self._notice_line_edit(after, edit, is_on_line, occasion)
            if occasion == Occasion.TRIAL and edit.change.field in ("price", *PRICE_LIMITS):
                outlets = after.outlets
                self._tell(Level.WARNING, edit, outlets.has_crossed_limits & outlets.has_demand_line, _limits_cross)

    def notice_joint_trial(self, trial: Problem, edits: tuple[Edit, ...]) -> None:
        """Rows of Uncertainty may complete a demand line between them."""
        self._ever_on_line |= trial.outlets.has_demand_line
        for edit in edits:
            if edit.change.field in DEMAND_LINE_FIELDS:
                self._notice_line_edit(trial, edit, trial.outlets.has_demand_line, Occasion.TRIAL)

    def warn_of_edits_without_line(self) -> None:
        """What a period gives may complete a line only in some scenario, and that is use enough."""
        if self._log.errors:  # a change that was refused may be what is missing
            return
        for cell, (is_target, occasion) in self._line_edits.items():
            is_used_later = occasion == Occasion.PERIOD and self._ever_on_line[is_target].any()
            is_on_points = is_target & has_points(self._base)
            # A change to every Elasticity is plainly for those that exist, but a limit may be meant for all prices.
            if is_on_points.any() and (cell in self._limit_edits or cell not in self._with_effect):
                self._log.warning(Code.NO_EFFECT, cell, no_effect_on_points(self._names(is_on_points)))
            is_idle = is_target & ~is_on_points
            if is_idle.any() and cell not in self._with_effect and not is_used_later:
                text = _(
                    "This changes nothing here, since no price is chosen for {names}. That needs Elasticity, Min "
                    "price and Max price together, with Price and Max sales.",
                    names=self._names(is_idle),
                )
                self._log.warning(Code.NO_EFFECT, cell, text)

    def _check_slips(self, problem: Problem, edits: tuple[Edit, ...]) -> None:
        """A figure that is set is judged as it would be on Products: 10 may be meant as 10%, and 90% as -10%."""
        set_at = {edit.cell: edit.change for edit in edits if edit.change.how == How.SET}
        is_set = np.any([_changed(problem, edits, field) for field in DEMAND_LINE_FIELDS], axis=0)
        outlets = problem.outlets
        # Equal limits are the way to try a price, so it is no slip that they leave today's out.
        is_tried = outlets.min_price == outlets.max_price
        for is_judged, levels in ((~is_tried, (Level.ERROR, Level.WARNING)), (is_tried, (Level.ERROR,))):
            slips = Log()
            check_line_slips(problem, is_judged & is_set & outlets.has_demand_line, slips)
            for slip in slips.messages():
                change = set_at.get(Cell(slip.sheet, slip.cell))
                if change is None or slip.level not in levels:
                    continue
                if slip.level == Level.ERROR or self._is_new(change, Code.DOUBTFUL_PRICE):
                    self._log.add(slip)

    def _notice_line_edit(self, problem: Problem, edit: Edit, is_on_line: Flags, occasion: Occasion) -> None:
        cell = edit.cell
        if occasion == Occasion.TRIAL:
            # Both ends of a range count as one.
            cell = next(each.cell for each in self._base.uncertain_inputs if each.change is edit.change)
        is_target = outlets_reached(problem, edit.change)
        self._line_edits.setdefault(cell, (is_target, occasion))
        if edit.change.field in PRICE_LIMITS:
            self._limit_edits.add(cell)
        if is_on_line[is_target].any():
            self._with_effect.add(cell)

    def _tell_of_price(
        self, before: Problem, after: Problem, edit: Edit, edits: tuple[Edit, ...], occasion: Occasion
    ) -> None:
        old = before.outlets
        new = after.outlets
        is_moved = outlets_reached(after, edit.change) & (new.price != old.price) & ~np.isnan(old.price)

        min_stays = ~is_share(after, "min_price") & (new.min_price > 0) & ~_changed(after, edits, "min_price")
        max_stays = ~is_share(after, "max_price") & ~_changed(after, edits, "max_price")
        leaves_limits = is_moved & new.has_demand_line & (min_stays | max_stays)
        self._tell(Level.WARNING, edit, leaves_limits, _limits_stay)

        # In a scenario a new Price is most often a price to try. In a period or a trial it is the market's.
        level = Level.WARNING if occasion == Occasion.SCENARIO else Level.NOTE
        self._tell(level, edit, is_moved & new.has_demand_line & ~leaves_limits, _line_moves)
        points = after.price_points
        self._tell(level, edit, is_moved & flags_at(points.outlet[points.typed_price > 0], len(new)), _points_move)

        has_idle_elasticity = (new.elasticity > 0) & ~after.pricing.is_chosen
        self._tell(Level.WARNING, edit, is_moved & has_idle_elasticity & ~_changed(after, edits, "max_sales"), _no_loss)

    def _tell_of_max_sales(self, before: Problem, after: Problem, edit: Edit, occasion: Occasion) -> None:
        is_target = outlets_reached(after, edit.change)
        max_sales = after.outlets.max_sales
        is_unlimited = np.isnan(max_sales)
        self._tell(Level.WARNING, edit, is_target & before.outlets.has_demand_line & is_unlimited, _line_ends)

        points = after.price_points
        is_closed = (max_sales[points.outlet] == 0) & (points.typed_max_sales != 0)
        has_proportion = (points.typed_max_sales > 0) & ~is_unlimited[points.outlet]
        points_stay = flags_at(points.outlet[~is_closed & ~has_proportion], len(max_sales))
        self._tell(Level.WARNING, edit, is_target & points_stay, _points_stay)

        if occasion == Occasion.SCENARIO and edit.change.how == How.SET:
            may_sell_more = after.pricing.most_demand > max_sales
            self._tell(Level.NOTE, edit, is_target & may_sell_more & ~points_stay, _no_ceiling)

    def _warn_of_ignored_sign(self, problem: Problem, edit: Edit) -> None:
        """Whoever typed -1.5 may well expect -0.5 more to make it -2."""
        base = self._base
        in_markets = base.markets.elasticity
        in_markets = np.where(np.isnan(in_markets), base.products.elasticity[base.markets.product], in_markets)
        has_minus = np.append(base.products.elasticity, in_markets) < 0
        self._tell(Level.WARNING, edit, outlets_reached(problem, edit.change) & has_minus, _sign_ignored, Code.RATE)

    def _warn_of_multiplied_share(self, problem: Problem, edit: Edit) -> None:
        """Twice a Max price of 10% could be taken for 20%."""
        for part in parts_of(problem, edit):
            old = limits_in_force(problem, part.change)
            if old.is_share.any() and self._is_new(edit.change, Code.RATE):
                position = int(old.is_share.argmax())
                text = _(
                    "This multiplies the limit as money, and not its percentage: for “{name}”, {old} becomes {new}. "
                    "To give another percentage, set How to “set”.",
                    name=getattr(problem, part.change.table).names[part.change.targets[position]],
                    old=percent(old.figure[position]),
                    new=percent(limits_after(problem, part).figure[position]),
                )
                self._log.warning(Code.RATE, edit.cell, text)

    def _tell(
        self, level: Level, edit: Edit, outlets: Flags, sentence: Sentence, code: Code = Code.PRICE_CHANGE
    ) -> None:
        """Says the sentence of these outlets, if there are any."""
        if outlets.any() and self._is_new(edit.change, sentence):
            self._log.add(Message(level, code, edit.cell.sheet, edit.cell.address, sentence(self._names(outlets))))

    def _is_new(self, change: Change, topic: Sentence | Code) -> bool:
        is_new = (change, topic) not in self._told
        self._told.add((change, topic))
        return is_new

    def _names(self, outlets: Flags) -> str:
        return quoted_outlets(self._base, outlets)


def _has_price_input(problem: Problem) -> bool:
    has_no_elasticity = np.isnan(problem.products.elasticity).all() and np.isnan(problem.markets.elasticity).all()
    return bool(len(problem.price_points)) or not has_no_elasticity


def _changed(problem: Problem, edits: tuple[Edit, ...], field: str) -> Flags:
    """The outlets for which one of the edits changes this column."""
    is_changed = np.zeros(len(problem.outlets), dtype=bool)
    for edit in edits:
        if edit.change.field == field:
            is_changed |= outlets_reached(problem, edit.change)
    return is_changed


def _limits_stay(names: str) -> str:
    return _(
        "The price of {names} is chosen, within a Min price or Max price that is an amount and stays as it is. So "
        "this changes what buyers take at each price, and not that limit. Type the limits as percentages, or change "
        "them too.",
        names=names,
    )


def _line_moves(names: str) -> str:
    return _(
        "The price of {names} is chosen, so this is read as a move of the whole market: buyers take all of Max sales "
        "at the new Price. To try a price of your own, leave Price, and set both Min price and Max price to it.",
        names=names,
    )


def _points_move(names: str) -> str:
    return _(
        "The price of {names} is chosen, so this is read as a move of the whole market: each price point moves in "
        "proportion, and sells as much as before. To try a price of your own, add it on Price points.",
        names=names,
    )


def _no_loss(names: str) -> str:
    return _(
        "Max sales stays as it is for {names}: Elasticity acts only on a price that is chosen. To have demand follow "
        "a price of your own, leave Price, and set both Min price and Max price to it.",
        names=names,
    )


def _limits_cross(names: str) -> str:
    return _("In some trials the Min price of {names} is above its Max price. Max price then holds.", names=names)


def _line_ends(names: str) -> str:
    return _("Without a Max sales there is no demand line, so {names} will sell at Price, with no limit.", names=names)


def _points_stay(names: str) -> str:
    return _(
        "This does not reach the price points of {names}. They move in proportion to Max sales, which needs a number "
        "above 0 both here and on Products or Markets.",
        names=names,
    )


def _no_ceiling(names: str) -> str:
    return _(
        "The price of {names} is chosen, so this is the demand at Price, and more may be sold at another. For a "
        "ceiling on sales, use a rule.",
        names=names,
    )


def _sign_ignored(names: str) -> str:
    return _(
        "The Elasticity of {names} is typed with a minus, which is ignored. So adding a positive number makes buyers "
        "more sensitive, and a negative one less.",
        names=names,
    )
