"""A shard stores only the cases that it has a run of."""

import re

from support.program import assert_same_results, evoterra, table


def sweep(grid):
    experiment = {"problem": "sphere", "algorithm": {"population": 4}, "stop": {"generations": 1}}
    return {**experiment, "sweep": {"grid": grid}}


def run_shards(experiment, *indexes):
    for index in indexes:
        evoterra("run", experiment, "--shard", f"{index}/3", "-o", f"{index}.h5")


def test_shards_share_out_the_cases_and_a_merge_joins_them(write_json):
    experiment = write_json(sweep({"problem.length": [2, 3, 4, 5, 6, 7, 2]}))
    run_shards(experiment, 0, 1, 2)
    cases, runs = table("1.h5", "cases"), table("1.h5")
    assert list(cases.case) == list(runs.case) and len(cases) <= 4
    assert list(cases["problem.length"]) == [2 + case % 6 for case in cases.case]
    for command in ("status", "table"):
        shown = re.findall(r"^[| ]*(\d+) ", evoterra(command, "1.h5").stdout, re.MULTILINE)
        assert list(map(int, shown)) == list(cases.case)
    evoterra("report", "1.h5", "-o", "report.html")
    assert (
        "nothing to compute" in evoterra("run", experiment, "--shard", "1/3", "-o", "1.h5").stderr
    )

    evoterra("run", experiment, "-o", "whole.h5")
    evoterra("merge", "0.h5", "1.h5", "2.h5", "-o", "all.h5")
    assert_same_results("whole.h5", "all.h5")
    evoterra("merge", "0.h5", "1.h5", "-o", "some.h5", code=1)
    assert len(table("some.h5", "cases")) < 7
    evoterra("run", experiment, "-o", "some.h5")
    assert_same_results("whole.h5", "some.h5")


def test_shards_of_a_sweep_that_has_gained_an_axis_are_merged_with_older_ones(write_json):
    grid = {"problem.length": [2, 3, 4, 5]}
    run_shards(write_json(sweep(grid)), 0, 1, 2)
    larger = write_json(sweep({**grid, "algorithm.population": [4, 6]}))
    run_shards(larger, 0)
    evoterra("merge", "0.h5", "1.h5", "2.h5", "-o", "out.h5", code=1)
    runs = table("out.h5").set_index("case")
    assert {0, 2, 4, 6} <= set(runs.index)
    assert list(runs["algorithm.population"]) == [4 + case % 2 * 2 for case in runs.index]
    assert list(runs["problem.length"]) == [2 + case // 2 for case in runs.index]
