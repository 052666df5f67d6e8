"""Risk: the spread of profit, held against SciPy's triangular distribution. Tolerances allow for 1,000 trials."""

import re
from functools import cache

import numpy as np
from businesses import joinery
from pytest import approx
from results_reader import report_of
from scipy.stats import triang
from support import answer, settings

TRIALS = 1000
DOUBTS = ["Applies to", "Field", "How", "Low", "Likely", "High"]
BAD, GOOD = "Bad case: 1 trial in 20 is lower", "Good case: 1 trial in 20 is higher"


def evenly_likely(low, likely, high):
    """200 values of a triangular draw, each as likely as the next, from the lowest."""
    return triang.ppf((np.arange(200) + 0.5) / 200, (likely - low) / (high - low), low, high - low)


# Every pair of prices: the chair's changes down the rows, and the stool's across the columns.
CHAIR, STOOL = np.meshgrid(evenly_likely(60, 70, 90), evenly_likely(30, 40, 65), indexing="ij")
KEPT = 60 * (CHAIR - 40) + 800 - 2500
# Above 45 a stool beats a table's 20 an hour, and 30 stools take the hours of 7.5 tables.
AFRESH = KEPT + 30 * np.maximum(STOOL - 45, 0)


@cache
def risky():
    doubts = [DOUBTS, ["Stool", "Price", "set", 30, 40, 65], ["Chair", "Price", "set", 60, 70, 90]]
    return report_of(joinery(Uncertainty=doubts, Settings=settings(Fixed_costs=2500)), trials=TRIALS, seed=7)


def test_the_sheet_says_how_many_trials_ran_and_from_which_seed():
    assert risky()["Risk"].paragraphs[1].startswith("1,000 trials (seed 7)")


def test_the_spread_of_profit_is_given_for_the_kept_plan_and_for_a_fresh_one():
    table = risky()["Risk"].table("Profit")
    for header, profits in {"Plan kept": KEPT, "Planned afresh": AFRESH}.items():
        assert table[header]["Average"] == approx(profits.mean(), abs=35)
        assert table[header]["Middle"] == approx(np.median(profits), abs=45)
        assert table[header][BAD] == approx(np.quantile(profits, 0.05), abs=60)
        assert table[header][GOOD] == approx(np.quantile(profits, 0.95), abs=60)
        assert table[header]["Chance of a loss"] == approx((profits < 0).mean(), abs=0.04)


def test_the_histogram_gives_the_share_of_trials_from_each_profit_to_the_next():
    chart = risky()["Risk"].charts["How profit is spread"]
    for name, profits in {"Plan kept": KEPT, "Planned afresh": AFRESH}.items():
        starts = [float(label.replace(",", "")) for label in chart[name]]
        below_the_end = [(profits < start + starts[1] - starts[0]).mean() for start in starts]
        assert np.cumsum(list(chart[name].values())) == approx(below_the_end, abs=0.04)
        assert sum(chart[name].values()) == approx(1)


def test_the_input_that_moves_profit_most_comes_first_with_its_swing():
    table = risky()["Risk"].table(under="Which inputs matter most")
    chair, stool = table.names
    assert "Chair" in chair
    assert table["Plan kept"][chair] == approx(KEPT[-40:].mean() - KEPT[:40].mean(), abs=70)
    # The kept plan makes no stools, so their price matters only to a fresh one.
    assert table["Plan kept"][stool] == approx(0, abs=110)
    assert table["Planned afresh"][stool] == approx(AFRESH[:, -40:].mean() - AFRESH[:, :40].mean(), abs=110)


def test_the_chart_of_swings_is_that_of_the_kept_plan():
    chair, stool = risky()["Risk"].charts["What moves profit if the plan is kept"]["Plan kept"].values()
    assert chair == approx(KEPT[-40:].mean() - KEPT[:40].mean(), abs=70)
    assert stool == approx(0, abs=110)


def test_each_product_has_the_share_of_trials_in_which_it_is_made():
    table = risky()["Risk"].table(under="How often each product is in the mix")
    assert table.names[-1] == "Stool"
    assert table["Share of trials"] == {"Table": 1, "Chair": 1, "Stool": approx((STOOL > 45).mean(), abs=0.05)}


def test_summary_tells_the_range_of_nine_trials_in_ten_and_the_chance_of_a_loss():
    sentence = r"If this plan is kept, profit lies between (\S+) and (\S+) in 9 of 10 trials\. "
    sentence += r"The chance of a loss is (\S+)%\."
    found = re.search(sentence, " ".join(risky()["Summary"].findings))
    low, high, chance = (float(text.replace(",", "")) for text in found.groups())
    assert low == approx(np.quantile(KEPT, 0.05), abs=60)
    assert high == approx(np.quantile(KEPT, 0.95), abs=60)
    assert chance == approx(100 * (KEPT < 0).mean(), abs=4)


def test_trials_with_no_plan_are_counted():
    # Orders for more than 10 tables do not fit beside those for 60 chairs: three draws in four from (0, 20, 20).
    doubts = [DOUBTS, ["Table", "Min sales", "set", 0, 20, 20]]
    sheet = report_of(joinery(chair={"Min sales": 60}, Uncertainty=doubts), trials=100)["Risk"]
    found = re.search(r"In (\d+) trials no plan met all the limits", " ".join(sheet.paragraphs))
    assert int(found[1]) == approx(75, abs=13)


def test_the_sheet_says_when_time_allowed_fewer_trials_than_were_asked_for():
    doubts = [DOUBTS, ["Chair", "Price", "set", 60, 70, 90]]
    sheet = report_of(joinery(Uncertainty=doubts), solver="highs", trials=10**6, time_limit=0.1)["Risk"]
    assert re.fullmatch(r"Time allowed [\d,]+ of the 1,000,000 trials\. .*", sheet.paragraphs[3])


def test_with_no_limits_each_trial_prices_its_own_current_sales():
    # Profit is 3 × sales − 2,500. Sales average 2,000 / 3, and pass 833.3 with a chance of 66.7² / (500 × 200).
    sheets = {
        "Products": [["Product", "Margin", "Current sales"], ["Tea", 3, 1000]],
        "Settings": settings(Fixed_costs=2500),
        "Uncertainty": [["Applies to", "Field", "Low", "Likely", "High"], ["Tea", "Current sales", 400, 700, 900]],
    }
    kept = answer(sheets, trials=500)["simulation"]["kept"]
    assert kept["mean"] == approx(-500, abs=50)
    assert kept["loss_probability"] == approx(1 - 0.0444, abs=0.03)


def test_trials_allow_fractions_only_where_a_unit_is_a_small_matter():
    def codes_at(capacity):
        sheets = {
            "Products": [["Product", "Margin", "Whole units", "Line"], ["Bolt", 3, "yes", 1]],
            "Resources": [["Resource", "Capacity"], ["Line", capacity]],
            "Uncertainty": [["Applies to", "Field", "Low", "High"], ["Line", "Capacity", 0.9 * capacity, capacity]],
        }
        return [message["code"] for message in answer(sheets, trials=5)["messages"]]

    assert "trials_relaxed" in codes_at(5000)
    assert "trials_relaxed" not in codes_at(50)
