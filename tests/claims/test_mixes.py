"""A mix runs at the largest volume that some supply allows, and earns what the best such supply does."""

from firm_today import account_of_mix, most_bundles
from reported import reports_with_a_plan
from tally import Tally


def test_a_mix_runs_as_far_as_its_supply_allows():
    tally = Tally()
    for report in reports_with_a_plan():
        firm = report.firm
        for found in report.answer["mixes"] if firm.has_supply else ():
            mix = found["name"]
            bundles = [most_bundles(period, mix) for period in firm.each_period()]
            tally.compare(report, "max_bundles", found["max_bundles"], sum(bundles))
            account = account_of_mix(firm, mix)
            fits = account is not None and account.feasible
            tally.check(report, found["feasible"] == fits, f"that the mix fits is {fits}: {found['reason']}")
            if account is not None:
                tally.compare(report, "the profit of the mix", found["profit"], account.profit)
            tally.saw("fits", fits)
    tally.conclude(fits=3)
