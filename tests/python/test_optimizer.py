import copy
import multiprocessing
import pickle
import re
import threading
from pathlib import Path

import evoterra
import numpy as np
import pytest
from support.package import python, vectors
from support.python_genomes import GENOMES, same, value_of

FIXTURES = Path(__file__).parent / "optimizers"


def answer(genome, context):
    value = value_of(genome)
    noise = context.seed % 5 + context.generation_seed % 3 if context.parameters else 0
    return {
        "fitness": value + noise,
        "objectives": [value + noise, np.cos(value)],
        "descriptors": [np.sin(value), np.cos(3 * value)],
    }


def finish(search, function=answer, between=lambda search: search):
    while not search.done:
        search = between(search)
        genomes = search.ask()
        search = between(search)
        search.tell(list(map(function, genomes, search.contexts)))
    return between(search)


def through_pickle(search):
    return pickle.loads(pickle.dumps(search))


def through_state(search):
    search.__getstate__()
    return search


def stretch(x, rng):
    return x * 1.1


def assert_as_run(search, experiment, function=answer, run=0, **options):
    results = evoterra.run({**experiment, "record": {"population": True}}, function, **options)
    row = results.runs.iloc[run]
    assert (search.best.fitness, search.evaluations) == (row.best_fitness, row.evaluations)
    assert (search.generation, search.stop_reason) == (row.generations, row.stop_reason)
    assert same(search.best.genome, results.genome(run))
    assert search.metrics == {name: row[name] for name in search.metrics}
    assert search.tables.keys() >= {"population"}
    for name, individuals in search.tables.items():
        table = results.tables[name]
        assert [one.fitness for one in individuals] == list(table.fitness[table.run == run])


ALGORITHMS = [
    {"type": "generational"},
    {"type": "steady_state"},
    {"type": "mu_plus_lambda"},
    {"type": "random_search"},
    {"type": "nsga2", "reference": [99, 99]},
    {"type": "map_elites", "cells": [4, 4], "ranges": [[-1, 1], [-1, 1]]},
    {"type": "differential_evolution"},
    {"type": "cma_es"},
    {"type": "lshade"},
    {"type": "auto"},
    {"type": "nsga3"},
    {"type": "moead"},
    {"type": "steady_state", "window": 8},
    {"type": "differential_evolution", "window": 4},
]


@pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda one: "-".join(map(str, one.values())))
@pytest.mark.parametrize("noisy", [False, {"samples": 2, "fresh_samples": 2}])
def test_it_gives_the_bits_of_run_though_pickled_between_all_calls(algorithm, noisy):
    experiment = {
        **vectors(generations=2, noisy=noisy, parameters=bool(noisy), maximize=True),
        "algorithm": algorithm if algorithm["type"] == "auto" else {**algorithm, "population": 6},
        "islands": {"count": 2, "migration": {"type": "ring", "interval": 1}},
    }
    assert_as_run(finish(evoterra.Optimizer(experiment), between=through_pickle), experiment)


@pytest.mark.parametrize("genome", GENOMES.values(), ids=GENOMES)
def test_it_gives_the_bits_of_run_for_every_genome(genome):
    experiment = vectors(genome=genome, generations=3)
    assert_as_run(finish(evoterra.Optimizer(experiment), between=through_pickle), experiment)


@pytest.mark.parametrize("window", [{}, {"window": 4}])
def test_a_cache_outlives_the_pickle(window):
    asked = []

    def noted(genome, context):
        asked.append(genome.tobytes())
        return answer(genome, context)

    experiment = vectors("bits", cache=True)
    experiment["algorithm"] |= {"type": "steady_state", **window}
    assert_as_run(finish(evoterra.Optimizer(experiment), noted, through_pickle), experiment)
    assert set(asked[12:]).isdisjoint(asked[:12])


def test_one_run_of_a_sweep_is_chosen_by_its_number():
    experiment = {**vectors(), "repeats": 2, "sweep": {"grid": {"algorithm.elites": [1, 3]}}}
    search = evoterra.Optimizer(experiment, run=3)
    search.ask()
    assert {(one.run, one.repeat, one.generation) for one in search.contexts} == {(3, 1, 0)}
    assert_as_run(finish(search), experiment, run=3)
    for run in (None, 4):
        with pytest.raises(evoterra.InputError, match="has 4; pass a number from 0 to 3"):
            evoterra.Optimizer(experiment, run=run)


def test_a_problem_with_a_fitness_of_its_own_is_refused():
    with pytest.raises(evoterra.InputError, match="with an Optimizer, leave the type out"):
        evoterra.Optimizer({"problem": "sphere"})


def test_batches_are_arrays_and_may_be_answered_by_a_dict_of_arrays():
    def many(x):
        return {"fitness": x[:, 0], "constraints": 0.5 - x[:, 1], "last": x[:, 3]}

    experiment = vectors(constraints=True)
    search = evoterra.Optimizer(experiment, batch=True)
    assert (search.best, search.generation, search.ask().shape) == (None, -1, (12, 4))
    while not search.done:
        search.tell(many(search.ask()))
    assert_as_run(search, experiment, many, batch=True)
    assert search.best.feasible and search.best.constraints == [0.5 - search.best.genome[1]]
    assert len(search.ask()) == 0


def test_terrains_are_asked_as_height_maps():
    experiment = {
        "problem": {"type": "terrain_program", "grid": {"rows": 8, "columns": 8}},
        "algorithm": {"population": 10},
        "stop": {"generations": 2},
    }

    def roughness(heights, context):
        return np.abs(np.tanh(heights)).mean()

    search = finish(evoterra.Optimizer(experiment), roughness, through_pickle)
    assert_as_run(search, experiment, roughness)


@pytest.mark.parametrize("window", [{}, {"window": 5}, {"window": 30}])
def test_answers_come_in_any_order_and_a_few_at_a_time(window):
    experiment = vectors(noisy={"fresh_samples": 3}, parameters=True)
    experiment["algorithm"] |= {"type": "steady_state", **window}
    search, rng, jobs = evoterra.Optimizer(experiment), np.random.default_rng(1), {}
    sizes = set()
    while not search.done:
        genomes = search.ask(new=True)
        assert jobs.keys().isdisjoint(search.ids)
        jobs |= zip(search.ids, map(answer, genomes, search.contexts), strict=True)
        sizes.add(len(jobs))
        ready = rng.permutation(list(jobs))[: rng.integers(1, 4)]
        search.tell([jobs.pop(number) for number in ready], ready)
        if rng.random() < 0.2:
            search = through_pickle(search)
    for number, late in jobs.items():
        search.tell(late, number)
    assert window.get("window", 1) in sizes
    assert_as_run(search, experiment)


def test_steady_state_breeds_each_child_once():
    """Running a generation again for each answer would breed 5,050."""
    bred = []
    experiment = vectors(generations=1, population=100)
    experiment["algorithm"] |= {"type": "steady_state", "mutation": "mine"}
    parts = {"mutation": {"mine": lambda x, rng: bred.append(1) or x * rng.random()}}
    finish(evoterra.Optimizer(experiment, parts=parts))
    assert len(bred) == 100


def test_the_pickle_does_not_grow_with_the_run():
    sizes = []
    search = evoterra.Optimizer(vectors(generations=60))
    finish(search, between=lambda search: sizes.append(len(pickle.dumps(search))) or search)
    assert max(sizes[-10:]) < 1.5 * max(sizes[:10])


@pytest.mark.parametrize(
    ("answers", "ids", "words"),
    [
        ([1.0] * 11, None, "expected a list of 12 answers, one for each genome of the last ask"),
        (1.0, None, "but found a float"),
        ({"fitness": [1.0] * 13}, None, "each of the 12 genomes, but is 13 values"),
        ([1.0] * 11 + [None], None, "an answer is None"),
        ([1.0] * 11 + [{"fitness": 1, "constraints": [1]}], None, 'has 1 "constraints", but an'),
        ([{"fitness": 1, "constraints": [True]}] * 12, None, "0 or less is satisfied"),
        ([1.0, 1.0], [0, 0], "genome 0 has its answer already"),
        ([1.0, 1.0], [0, 12], "no genome the id 12"),
        (np.zeros((12, 4)), np.ones(12), "tell takes no genomes"),
        ([1.0], [0, 1], "2 answers, one for each id, but found 1"),
    ],
)
def test_a_refused_tell_changes_nothing(answers, ids, words):
    experiment = vectors(constraints=True)
    search = evoterra.Optimizer(experiment)
    genomes = search.ask()
    with pytest.raises(evoterra.InputError, match=re.escape(words)):
        search.tell(answers, ids)
    search.tell(list(map(answer, genomes, search.contexts)))
    assert_as_run(finish(search), experiment)


def test_answers_that_the_algorithm_refuses_in_its_next_generation_can_be_told_again():
    experiment = vectors()
    experiment["algorithm"]["type"] = "nsga2"
    search = evoterra.Optimizer(experiment)
    genomes = search.ask()
    with pytest.raises(evoterra.InputError, match="objectives.*not taken"):
        search.tell([1.0] * 12)
    search.tell(list(map(answer, genomes, search.contexts)))
    assert_as_run(finish(search), experiment)


@pytest.mark.parametrize(
    ("algorithm", "wrong"),
    [
        ({"type": "nsga2"}, {"fitness": 1, "constraints": [0]}),
        ({"type": "nsga2"}, {"objectives": [1, 2, 3], "constraints": [0]}),
        ({"type": "generational"}, 1.0),
    ],
)
def test_a_wrong_answer_that_shows_only_later_can_be_replaced(algorithm, wrong):
    def constrained(genome, context):
        return {**answer(genome, context), "constraints": [genome[0]]}

    experiment = vectors(constraints=True)
    experiment["algorithm"] |= algorithm
    search = evoterra.Optimizer(experiment)
    right = list(map(constrained, search.ask(), search.contexts))
    search.tell(wrong, 0)
    for refused in (lambda: search.tell(right[1:]), lambda: search.tell(right[0], 0)):
        with pytest.raises(evoterra.InputError, match="replace=True"):
            refused()
    search = through_pickle(search)
    search.tell(right[0], 0, replace=True)
    search.tell(right[1:])
    with pytest.raises(evoterra.InputError, match="the algorithm has got it"):
        search.tell(wrong, 0, replace=True)
    assert_as_run(finish(search, constrained), experiment, constrained)


def test_a_wrong_answer_that_came_early_in_a_window_can_be_replaced():
    experiment = vectors()
    experiment["algorithm"] |= {"type": "nsga2", "window": 4}
    search = evoterra.Optimizer(experiment)
    search.tell(list(map(answer, search.ask(), search.contexts)))
    right, ids = list(map(answer, search.ask(), search.contexts)), search.ids
    search.tell({"objectives": [1, 2, 3]}, ids[1])
    search = through_pickle(search)
    with pytest.raises(evoterra.InputError, match="objectives.*replace=True"):
        search.tell(right[0], ids[0])
    search.tell(right[:2], ids[:2], replace=True)
    assert_as_run(finish(search), experiment)


def test_tell_needs_an_ask_and_ask_may_be_repeated():
    search = evoterra.Optimizer(vectors(generations=1))
    for _ in range(2):
        with pytest.raises(evoterra.InputError, match="call ask first"):
            search.tell([1.0] * 12)
        first = copy.deepcopy(search.ask())
        search.ask()[0][:] = 9
        assert np.array_equal(search.ask(), first)
        search.tell(np.ones(len(first)))
    with pytest.raises(evoterra.InputError, match="the run is done"):
        search.tell([1.0])


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError])
def test_answers_outlive_an_exception_in_a_part(error):
    faults = [error]

    def step(x, rng):
        if faults:
            raise faults.pop()
        return x + rng.normal(size=4)

    experiment = vectors()
    experiment["algorithm"]["mutation"] = "step"
    parts = {"mutation": {"step": step}}
    search = evoterra.Optimizer(experiment, parts=parts)
    with pytest.raises(error):
        finish(search)
    search = through_pickle(search)
    assert search.evaluations == 12
    assert_as_run(finish(search), experiment, parts=parts)


def test_a_part_that_always_fails_hides_no_result_and_can_be_mended():
    script = f"""
import evoterra, pickle, pytest
def step(x, rng): return None
experiment = {vectors()}
experiment["algorithm"]["mutation"] = "step"
search = evoterra.Optimizer(experiment, parts={{"mutation": {{"step": step}}}})
search.ask()
for call in (lambda: search.tell(range(5, 17)), search.ask):
    pytest.raises(evoterra.InputError, call)
print(search.best.fitness, len(search.tables["population"]), search)
saved = pickle.dumps(search)
def step(x, rng): return x / 2
search = pickle.loads(saved)
print(search.best.fitness, len(search.ask()))
"""
    assert python("-c", script).stdout.splitlines() == [
        "5.0 12 <evoterra.Optimizer: running, 12 evaluations taken in>",
        "5.0 11",
    ]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("algorithm", "good_children"), [({}, 11), ({"type": "steady_state", "window": 2}, 20)]
)
def test_a_mended_part_keeps_finished_generations_and_gets_no_other_genomes_answers(
    algorithm, good_children
):
    bred = []

    def halve(x, rng):
        bred.append(1)
        return x / 2 if len(bred) <= good_children else None

    experiment = vectors(generations=2)
    experiment["algorithm"] |= {"mutation": "mine", **algorithm}
    search = evoterra.Optimizer(experiment, parts={"mutation": {"mine": halve}})
    with pytest.raises(evoterra.InputError):
        finish(search, lambda x, context: x @ x, through_state)
    state = search.__getstate__()
    state["parts"] = [("mutation", "mine", pickle.dumps(stretch), set())]
    search.__setstate__(state)
    assert search.generation == 1
    finish(search, lambda x, context: x @ x)
    assert all(one.fitness == one.genome @ one.genome for one in search.tables["population"])


def test_answers_are_not_given_to_other_genomes_when_a_part_ignores_its_rng():
    experiment = vectors()
    experiment["algorithm"]["initialization"] = "wild"
    parts = {"initialization": {"wild": lambda space, rng: np.random.default_rng().random(4)}}
    search = evoterra.Optimizer(experiment, parts=parts)
    search.ask()
    search = through_pickle(search)
    with pytest.warns(RuntimeWarning, match="other genomes"), pytest.raises(evoterra.InputError):
        search.tell([1.0] * 12)
    assert finish(search).done


def test_answers_are_not_given_to_other_genomes_after_an_interruption():
    bred = []

    def wild(x, rng):
        bred.append(1)
        if len(bred) == 3:
            raise KeyboardInterrupt
        return np.full(4, len(bred) / 100)

    experiment = vectors(generations=1)
    experiment["algorithm"] |= {"type": "steady_state", "mutation": "wild"}
    search = evoterra.Optimizer(experiment, parts={"mutation": {"wild": wild}})
    with pytest.raises(KeyboardInterrupt):
        finish(search, lambda x, context: abs(x[0]))
    with pytest.warns(RuntimeWarning, match="other genomes"):
        finish(search, lambda x, context: abs(x[0]))
    assert all(one.fitness == abs(one.genome[0]) for one in search.tables["population"])


def test_a_part_that_has_changed_since_the_pickle_is_named():
    start = "import evoterra, pickle\ndef step(x, rng): return x * {}\n"
    save = f"s = evoterra.Optimizer({vectors()}, parts={{'mutation': {{'step': step}}}})\n"
    python("-c", start.format(0.5) + save + "open('s', 'wb').write(pickle.dumps(s))")
    load = "print(len(pickle.load(open('s', 'rb')).ask()))"
    unchanged = python("-c", start.format(0.5) + load)
    assert (unchanged.stdout, unchanged.stderr) == ("12\n", "")
    assert 'mutation "step", or data that it uses' in python("-c", start.format(2) + load).stderr


def test_it_goes_on_in_a_forked_process():
    search = evoterra.Optimizer(vectors())
    search.tell(list(map(answer, search.ask(), search.contexts)))
    context = multiprocessing.get_context("fork")
    here, there = context.Pipe()
    child = context.Process(target=lambda: there.send(finish(search).best.fitness))
    child.start()
    child.join(30)
    assert child.exitcode == 0 and here.recv() == finish(search).best.fitness


def test_an_abandoned_optimizer_leaves_no_thread():
    def threads():
        return len(list(Path("/proc/self/task").iterdir()))

    before = threads()
    for _ in range(20):
        evoterra.Optimizer(vectors()).ask()
    assert threads() < before + 10


def test_threads_may_tell_at_once():
    experiment = vectors()
    search = evoterra.Optimizer(experiment)
    while not search.done:
        jobs = zip(map(answer, search.ask(), search.contexts), search.ids, strict=True)
        threads = [threading.Thread(target=search.tell, args=job) for job in jobs]
        for step in (threading.Thread.start, threading.Thread.join):
            list(map(step, threads))
    assert_as_run(search, experiment)


def test_a_pickle_of_version_1_goes_on():
    """It was made in the first generation, with the first 5 genomes told their first gene."""
    search = pickle.loads((FIXTURES / "version_1.pickle").read_bytes())
    assert search.ids == list(range(5, 12))
    assert_as_run(finish(search, lambda x, context: x[0]), vectors(), lambda x: x[0])


def test_a_pickle_of_a_later_version_is_refused():
    state = {**evoterra.Optimizer(vectors()).__getstate__(), "version": 2}
    with pytest.raises(evoterra.InputError, match="version 2 .* upgrade"):
        evoterra.Optimizer.__new__(evoterra.Optimizer).__setstate__(state)
