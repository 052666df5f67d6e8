"""The two tables of supply: the quantities that the reader decides, and those that follow from them."""

import numpy as np

from mixsheet.i18n import _
from mixsheet.network.activities import Activity
from mixsheet.views.document import Display, Formula, Look, Page, ReportTable, Values
from mixsheet.views.try_a_mix.chain.checks import Checks
from mixsheet.views.try_a_mix.chain.lines import Line, own_cost
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.formulas import add_verdicts, bracketed, literal


def write(chain: TrialChain, page: Page, checks: Checks) -> None:
    """Writes each table that has lines. Their columns "cost" and "fixed" go into the profit."""
    if chain.decided:
        page.heading(_("What you make or buy"))
        typed = chain.best.levels[[line.activity for line in chain.decided]]
        _fill(chain, chain.decided_table, chain.decided, typed, Look.INPUT, checks)
        page.blocks.append(chain.decided_table)
    if chain.followers:
        page.heading(_("What follows"))
        page.remark(_("Each of these supplies the rest of what is needed. To decide one yourself, type over it."))
        needed = [_needed(chain, line) for line in chain.followers]
        _fill(chain, chain.follower_table, chain.followers, needed, Look.CELL, checks)
        page.blocks.append(chain.follower_table)
    if chain.problem.roles.has_components[chain.is_shown].any():
        page.remark(_("The cost of a line leaves out its components, which have lines of their own."))


def _fill(
    chain: TrialChain, table: ReportTable, lines: list[Line], quantities: Values, look: Look, checks: Checks
) -> None:
    costs = [chain.sum_of(np.array([line.activity]), own_cost(chain, line)) for line in lines]
    costs_of_runs = [_cost_of_run(chain, line) for line in lines]
    table.add(_("Supply"), [line.name for line in lines])
    table.add(_("Your quantity"), quantities, Display.NUMBER, key="quantity", look=look)
    table.add(_("Best plan"), chain.best.levels[[line.activity for line in lines]], Display.NUMBER)
    table.add(_("Cost"), costs, Display.MONEY, key="cost", total=True)
    if any(costs_of_runs):
        table.add(_("Its own fixed costs"), costs_of_runs, Display.MONEY, key="fixed", total=True)
    add_verdicts(table, [checks[line.activity] for line in lines])


def _cost_of_run(chain: TrialChain, line: Line) -> Formula | None:
    """A route's fixed cost and the Usage cost of its set-ups, if it is run. None if it has neither."""
    if line.kind != Activity.MAKE_BY_ROUTE:
        return None
    runs = chain.activities(Activity.RUN_ROUTE)
    is_paid = (runs.row == line.position) & (runs.margin != 0)
    if not is_paid.any():
        return None
    return chain.sum_of(runs.index[is_paid], -runs.margin[is_paid])


def _needed(chain: TrialChain, line: Line) -> Formula:
    """What the row is short of without this line, rounded up where a surplus has somewhere to go."""
    short = _short_without(chain, line)
    room = literal(chain.room[line.product])
    units = short
    step = _step_of(chain, line)
    if step is not None:
        units = f"ROUNDUP(({short}-{room})/{literal(step)},0)*{literal(step)}"
    # A speck that rounding leaves must not bring on a set-up or a fixed cost.
    return Formula(f"=IF({short}>{room},{units},0)", chain.best.levels[line.activity])


def _short_without(chain: TrialChain, line: Line) -> str:
    """sold + used + the best plan's rise in stock − given off − the row's other lines"""
    product = line.product
    roles = chain.problem.roles
    text = chain.cell("sold", product)
    if roles.is_component[product]:
        text += f"+{chain.cell('used', product)}"
    into_stock = chain.best.stock[product] - chain.best.opening[product]
    if into_stock:
        text += f"+{literal(into_stock)}"
    if roles.is_given_off[product]:
        text += f"-{chain.cell('given_off', product)}"
    others = [other.activity for other in chain.supply[product] if other != line]
    if others:
        text += f"-{bracketed(chain.sum_of(np.array(others)))}"
    return text


def _step_of(chain: TrialChain, line: Line) -> float | None:
    """The batch, or the whole unit, to which the line is rounded up. None if it must be just what is needed."""
    product = line.product
    may_be_left = chain.network.horizon.stocked[product] or chain.problem.roles.may_waste[product]
    if not may_be_left:
        return None
    if line.activity in chain.batch_size:
        return float(chain.batch_size[line.activity])
    if chain.activities(line.kind).whole[line.position]:
        return 1.0
    return None
