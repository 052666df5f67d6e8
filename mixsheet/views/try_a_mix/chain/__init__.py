"""Try a mix with routes, components, markets, buy-ins, set-ups or batches.

The reader types what is a decision: the sales, the runs of each process, and all of a row's ways in but one. That one
supplies the rest by formula, so a product pulls its components along. Each row's balance is then checked.
"""

from functools import partial

from mixsheet.common.arrays import Ints
from mixsheet.network.activities import Activity
from mixsheet.views.document import LONG_TABLE, Page, ReportTable
from mixsheet.views.draft import Draft
from mixsheet.views.try_a_mix import resources, rules
from mixsheet.views.try_a_mix.chain import balances, sales, sums, supply
from mixsheet.views.try_a_mix.chain.checks import checks_of
from mixsheet.views.try_a_mix.chain.trial_chain import TrialChain
from mixsheet.views.try_a_mix.formulas import literal
from mixsheet.views.try_a_mix.trial import PERIOD, Outcome

# The key of each column whose total goes into the profit, and the sign with which it does.
_SIGNS = {"takings": "+", "cost": "-", "fixed": "-", "holding": "-", "stock_change": "+"}


def write(draft: Draft, products: Ints, page: Page) -> Outcome:
    """Writes the tables for these live rows of Products."""
    chain = TrialChain(draft, products)
    checks = checks_of(chain)
    use = sums.ResourceUse(chain)
    sales.write(chain, page, checks)
    supply.write(chain, page, checks)
    resource_table = resources.write(chain, page, use.moved, use.used())
    rule_table = rules.write(chain, page, chain.is_shown, partial(sums.measure_of, chain))
    balances.write(chain, page, checks)

    own_tables = (chain.sales_table, chain.decided_table, chain.follower_table, chain.balance_table)
    tables = [table for table in (*own_tables, resource_table, rule_table) if table and table.columns]
    rest = _rest_of_profit(chain, use.moved[:LONG_TABLE])
    return Outcome(_profit(tables, rest), _less_added_stock(chain), tables)


def _profit(tables: list[ReportTable], rest: float) -> str:
    totals = [sign + table.total(key) for table in tables for key, sign in _SIGNS.items() if table.has(key)]
    return "=" + "".join([*totals, f"+{literal(rest)}"]).removeprefix("+")


def _rest_of_profit(chain: TrialChain, resources_shown: Ints) -> float:
    """The money of the rows and resources that are not on the sheet, less the Fixed costs."""
    best = chain.best
    is_hidden = ~chain.is_shown
    rest = best.stock_changes[is_hidden].sum() - chain.problem.settings.fixed_costs
    rest -= best.extra_cost.sum() - best.extra_cost[resources_shown].sum()
    for activities in chain.network.activities_in(PERIOD):
        if activities.kind != Activity.BUY_EXTRA:
            earned = (activities.margin - activities.stock_cost) * best.levels[activities.index]
            rest += earned[is_hidden[activities.owner]].sum()
    return float(rest)


def _less_added_stock(chain: TrialChain) -> str:
    if not chain.balance_table.has("stock_change"):
        return ""
    in_best_plan = chain.best.stock_changes[chain.is_shown].sum()
    return f"-{chain.balance_table.total('stock_change')}+{literal(in_best_plan)}"
