"""The Result as a Python caller meets it. tests/views/test_findings.py has the sentence of each finding."""

from dataclasses import replace

import pytest
from support import solved

from mixsheet.analysis.findings import kinds
from mixsheet.problem.choices import Objective
from mixsheet.wording.findings import finding_sentence

# 50 loaves fill the oven. Each hour of it makes half a loaf, which earns 3, until demand is met at 160 hours.
BAKERY = {
    "Products": [["Product", "Margin", "Max sales", "Oven"], ["Bread", 6, 80, 2]],
    "Resources": [["Resource", "Capacity", "Unit"], ["Oven", 100, "h"]],
}


def test_a_finding_holds_figures_and_names():
    gain = kinds.Gain(pytest.approx(3), Objective.PROFIT, is_estimate=False, before_stock_change=False)
    bottleneck = kinds.BottleneckByUnit("Oven", "h", kinds.Standing.ONLY, gain, room=pytest.approx(60))
    assert solved(BAKERY).main_findings == (bottleneck,)


def test_findings_are_worded_when_they_are_read():
    result = solved(BAKERY)
    assert result.findings == ("The bottleneck is Oven. Each extra hour adds 3.00 in profit, for up to 60 h more.",)
    (portuguese,) = replace(result, language="pt").findings
    assert "Cada hora a mais rende 3,00 de lucro" in portuguese


def test_every_kind_of_finding_has_its_words():
    assert set(finding_sentence.registry) - {object} == set(kinds.Finding.__subclasses__())


def test_with_no_plan_the_data_frames_have_their_columns_and_no_rows():
    planned = solved(BAKERY)
    overbooked = solved(BAKERY | {"Products": [["Product", "Margin", "Min sales", "Oven"], ["Bread", 6, 51, 2]]})
    assert overbooked.status == "infeasible"
    assert overbooked.products.empty
    assert overbooked.resources.empty
    assert list(overbooked.products) == list(planned.products)
    assert list(overbooked.resources) == list(planned.resources)
