"""The statistics behind the verdicts on the erosion paper."""

import json
import re

import numpy as np
import pytest
from scipy import stats
from studies.erosion import paper
from studies.inference import FAILS, HOLDS, UNDECIDED, Ratio, holm
from support.program import ROOT


@pytest.mark.parametrize("seed", range(5))
def test_a_ratios_interval_ends_where_the_rank_test_begins_to_reject(seed):
    first, second = np.random.default_rng(seed).lognormal(size=(2, 20))
    ratio = Ratio.of(first, second)

    def rejects(factor):
        return stats.mannwhitneyu(first, factor * second, method="asymptotic").pvalue < 0.05

    assert rejects(ratio.low * (1 - 1e-9)) and not rejects(ratio.low * (1 + 1e-9))
    assert rejects(ratio.high * (1 + 1e-9)) and not rejects(ratio.high * (1 - 1e-9))


@pytest.mark.parametrize(
    ("low", "high", "below", "about"),
    [
        (0.5, 0.8, HOLDS, FAILS),
        (0.5, 1.5, UNDECIDED, UNDECIDED),
        (0.95, 1.05, FAILS, HOLDS),
        (1.2, 2, FAILS, FAILS),
    ],
)
def test_an_interval_gives_the_stated_verdict(low, high, below, about):
    ratio = Ratio(1, low, high, 1)
    assert (ratio.is_below_one(), ratio.is_about_one()) == (below, about)


def test_too_few_runs_decide_nothing():
    assert Ratio.of([1, 2], [30, 40]).is_below_one() == UNDECIDED


def test_holms_correction_agrees_with_a_case_by_hand():
    assert holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])


@pytest.mark.parametrize("number", range(1, 6))
def test_an_experiment_holds_the_rows_of_its_table_and_the_common_stop(number):
    text = (ROOT / "experiments" / "papers" / f"erosion_table{number}.json").read_text("utf-8")
    experiment = json.loads(re.sub(r"//.*", "", text))
    assert experiment["stop"] == {"fitness": paper.TARGET, "generations": paper.CAP}
    sweep = experiment["sweep"]
    if number == 5:
        assert sweep["grid"][paper.THRESHOLD] == [row[0] for row in paper.TABLE_5]
    else:
        printed = paper.TABLES[number]
        rows = [dict(zip(printed.keys, row[:-4], strict=True)) for row in printed.rows]
        assert sweep["cases"] == rows
