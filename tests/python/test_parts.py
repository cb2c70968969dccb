import functools
import pickle
import re
import sys
import threading

import evoterra
import numpy as np
import pytest
from support.package import assert_same_runs, vectors
from support.python_genomes import GENOMES, value_of


def step(x, rng, scale=0.1):
    return x + rng.normal(0, scale, len(x))


def blend(x, mate, rng):
    return x + rng.random() * (mate - x)


def duel(fitness, rng, rivals=2):
    drawn = rng.integers(len(fitness), size=rivals)
    return drawn[np.argmin(fitness[drawn])]


def anywhere(space, rng):
    return space.sample(rng)


class Climber:
    def __init__(self, space, rng, children=6, scale=0.2):
        self.rng, self.children, self.scale = rng, children, scale
        self.parent, self.fitness = space.sample(rng), np.inf

    def ask(self):
        return self.parent + self.rng.normal(0, self.scale, (self.children, len(self.parent)))

    def tell(self, genomes, fitness):
        if fitness.min() < self.fitness:
            self.parent, self.fitness = genomes[np.argmin(fitness)], fitness.min()

    immigrate = tell


class Unpicklable(Climber):
    def __init__(self, space, rng):
        super().__init__(space, rng)
        self.lock = threading.Lock()


class Sampler:
    def __init__(self, space, rng):
        self.space, self.rng = space, rng

    def ask(self):
        return (self.space.sample(self.rng) for _ in range(5))

    def tell(self, genomes, fitness):
        assert len(genomes) == len(fitness) == 5


PARTS = {
    "mutation": {"step": step},
    "crossover": {"blend": blend},
    "selection": {"duel": duel},
    "initialization": {"anywhere": anywhere},
    "algorithm": {"climber": Climber, "unpicklable": Unpicklable, "sampler": Sampler},
}
OPERATORS = {"mutation": "step", "crossover": "blend", "selection": "duel"}
OPERATORS |= {"initialization": "anywhere", "population": 10}


def sphere(x):
    return sum(gene * gene for gene in x.tolist())


def using(algorithm, **more):
    return {**vectors(**more), "algorithm": algorithm}


@pytest.mark.parametrize("algorithm", [OPERATORS, "climber"])
def test_parts_give_the_same_bits_on_any_threads_in_a_command_and_in_an_optimizer(algorithm):
    islands = {"count": 2, "migration": {"type": "ring", "interval": 2}}
    experiment = {**using(algorithm, generations=8), "repeats": 2, "islands": islands}
    results = evoterra.run(experiment, sphere, threads=1, parts=PARTS)
    assert_same_runs(results, evoterra.run(experiment, sphere, threads=4, parts=PARTS))
    first = results.generations.query("generation == 0").best_fitness.min()
    assert results.runs.best_fitness.nunique() == 2 and results.runs.best_fitness.min() < first

    search = evoterra.Optimizer(experiment, run=1, parts=PARTS)
    while not search.done:
        search.tell(list(map(sphere, search.ask())))
        search = pickle.loads(pickle.dumps(search))
    assert search.best.fitness == results.runs.best_fitness[1]

    # A gene may be written as a whole number, which `sum` adds otherwise from Python 3.12 on.
    worker = "import json,sys\nfor l in sys.stdin: print(sum(1.0*g*g for g in json.loads(l)))"
    experiment["problem"] |= {"type": "command", "command": [sys.executable, "-c", worker]}
    assert evoterra.run(experiment, parts=PARTS).generations.equals(results.generations)


def test_an_algorithm_does_what_it_does_in_a_plain_loop():
    copies = []

    def note(self, space, rng):
        Climber.__init__(self, space, rng)
        copies.append(Climber(space, np.random.default_rng()))
        vars(copies[0]).update(pickle.loads(pickle.dumps(vars(self))))

    parts = {"algorithm": {"noted": type("Noted", (Climber,), {"__init__": note})}}
    results = evoterra.run(using("noted", maximize=True), lambda x: -sphere(x), parts=parts)
    (plain,) = copies
    for _ in range(6):
        genomes = plain.ask()
        plain.tell(genomes, np.array([sphere(x.clip(-1, 1)) for x in genomes]))
    assert (results.runs.best_fitness[0], results.runs.evaluations[0]) == (-plain.fitness, 36)


def test_settings_are_swept_recorded_and_checked_on_a_built_in_problem():
    experiment = {
        "problem": {"type": "sphere", "length": 4},
        "algorithm": "climber",
        "stop": {"generations": 3},
        "sweep": {"grid": {"algorithm.children": [2, 5]}},
    }
    results = evoterra.run(experiment, parts=PARTS)
    assert list(results.runs.evaluations) == [8, 20]
    assert results.cases.settings[0]["algorithm"]["scale"] == 0.2
    with pytest.raises(evoterra.InputError, match='scael: unknown key .did you mean "scale"'):
        evoterra.run({**experiment, "algorithm": {"type": "climber", "scael": 1}}, parts=PARTS)
    parts = {"mutation": {"mine": lambda x, rng, scale: x}}
    with pytest.raises(evoterra.InputError, match="algorithm.mutation.scale: missing"):
        evoterra.run(using({"mutation": "mine"}), sphere, parts=parts)


@pytest.mark.parametrize("algorithm", [OPERATORS, "climber", "unpicklable"])
def test_a_run_resumes_from_its_checkpoint(algorithm):
    calls = []

    def flaky(x):
        calls.append(1)
        if len(calls) == 100:
            raise KeyboardInterrupt
        return sphere(x)

    experiment = using(algorithm, generations=20)
    with pytest.raises(KeyboardInterrupt):
        evoterra.run(experiment, flaky, "out.h5", parts=PARTS)
    resumed = evoterra.run(experiment, flaky, "out.h5", parts=PARTS)
    assert_same_runs(resumed, evoterra.run(experiment, sphere, parts=PARTS))
    assert len(calls) <= resumed.runs.evaluations[0] + 10


def test_a_changed_part_is_not_resumed_unless_its_id_is_given():
    def attempt(scale, **options):
        parts = {"mutation": {"mine": lambda x, rng: x * scale}}
        experiment = {**vectors(), "sweep": {"grid": {"algorithm.mutation": ["mine", "normal"]}}}
        output = options.pop("output", "out.h5")
        return evoterra.run(experiment, sphere, output, parts=parts, **options).runs

    first = attempt(0.5)
    assert attempt(0.5).equals(first)
    with pytest.raises(evoterra.InputError, match='mutation "mine", or data') as refusal:
        attempt(0.6)
    old = re.search(r'part_ids={"mine": "(\w+)"}', str(refusal.value))[1]
    assert attempt(0.6, part_ids={"mine": old}).equals(first)
    assert list(attempt(0.6, output=None).id == first.id) == [False, True]


def test_a_part_with_hidden_state_needs_an_id_to_resume():
    scales = iter([0.5] * 1000)
    parts = {"mutation": {"mine": lambda x, rng: x * next(scales)}}
    evoterra.run(using({"mutation": "mine"}, generations=1), sphere, "out.h5", parts=parts)
    with pytest.raises(evoterra.InputError, match="cannot be hashed: list_iterator"):
        evoterra.run(using({"mutation": "mine"}, generations=1), sphere, "out.h5", parts=parts)


@pytest.mark.parametrize("genome", GENOMES.values(), ids=GENOMES)
def test_parts_take_and_give_every_type_of_genome(genome):
    made, scored = set(), set()

    def fresh(space, rng):
        made.add(repr(one := space.sample(rng)))
        return one

    parts = {
        "initialization": {"fresh": fresh},
        "mutation": {"fresh": lambda x, rng, space: fresh(space, rng) if rng.random() < 0.5 else x},
        "crossover": {"mate": lambda x, mate, rng: mate},
    }
    algorithm = {"initialization": "fresh", "mutation": "fresh", "crossover": "mate"}
    experiment = using({**algorithm, "population": 10}, genome=genome)
    evoterra.run(experiment, lambda x: scored.add(repr(x)) or value_of(x), parts=parts)
    assert len(scored) > 10 and scored <= made
    results = evoterra.run(using("sampler", genome=genome), value_of, parts=PARTS)
    assert results.runs.evaluations[0] == 30


def test_a_program_is_changed_as_a_tree_and_stays_within_its_limits():
    depths = set()
    parts = {"mutation": {"wrap": lambda program, rng: ("sin", program.tree)}}
    algorithm = {"crossover": "none", "mutation": {"type": "wrap", "probability": 1}}
    experiment = using({**algorithm, "population": 8}, genome=GENOMES["program"], generations=8)
    results = evoterra.run(experiment, lambda p: depths.add(p.depth) or -p.depth, parts=parts)
    assert max(depths) == results.genome(0).depth == 6


def test_a_gene_beyond_a_bound_is_moved_to_it():
    parts = {"initialization": {"far": lambda space, rng: [-50, 50, 0, 1]}}
    for name, expected in [("real", [-1, 1]), ("integer", [-3, 9]), ("open", [0, 50])]:
        experiment = using({"initialization": "far"}, genome=GENOMES[name], generations=0)
        assert evoterra.run(experiment, sphere, parts=parts).genome(0).tolist() == [*expected, 0, 1]


@pytest.mark.parametrize(
    ("name", "child", "words"),
    [
        ("real", lambda x: None, "expected a vector of 4 numbers, but found None"),
        ("real", lambda x: (x, x), "but found an array of shape (2, 4)"),
        ("real", lambda x: x * np.nan, "gene 0: expected a finite number, but found nan"),
        ("bits", lambda x: x + 2, "expected 0 or 1"),
        ("integer", lambda x: x * 0 + 0.5, "expected a whole number, but found 0.5"),
        ("permutation", lambda x: x * 0, "permutation"),
        ("permutation", lambda x: x + 1, "6"),
        ("mixed", lambda x: {**x, "kind": "c"}, "kind: expected one of ['a', 'bb'], but found 'c'"),
        ("mixed", lambda x: {**x, "layers": 1.5}, "layers: expected a whole number"),
        ("mixed", lambda x: {**x, "depth": 1}, "expected a dict with the keys ['rate'"),
        ("program", lambda x: "sin(height)", "height"),
        ("program", lambda x: None, "expected a program, its text, or a tree"),
    ],
)
def test_a_bad_child_is_refused_with_the_name_of_its_part(name, child, words):
    experiment = using({"mutation": "mine"}, genome=GENOMES[name])
    start = re.escape('parts: the mutation "mine" gave a bad genome: ')
    with pytest.raises(evoterra.InputError, match=f"{start}.*{re.escape(words)}"):
        evoterra.run(experiment, value_of, parts={"mutation": {"mine": lambda x, rng: child(x)}})


def test_the_work_before_a_bad_child_is_kept():
    calls = []
    experiment = using({"mutation": "mine", "population": 12}, generations=1)

    def attempt(mutation):
        options = {"parts": {"mutation": {"mine": mutation}}, "part_ids": {"mine": "1"}}
        return evoterra.run(experiment, lambda x: calls.append(1) or 0, "out.h5", **options)

    with pytest.raises(evoterra.InputError):
        attempt(lambda x, rng: None)
    assert attempt(step).runs.evaluations[0] == len(calls) == 23


@pytest.mark.parametrize("index", [-1, 100, 1.0, True, [0, 1]])
def test_a_selection_must_return_an_index(index):
    parts = {"selection": {"mine": lambda fitness, rng: index}}
    with pytest.raises(evoterra.InputError, match='"mine" must return one index from 0 to 99'):
        evoterra.run(using({"selection": "mine"}), sphere, parts=parts)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ([step], "parts: expected a dict"),
        ({"mutation": step}, "parts: expected a dict"),
        ({"mutator": {"a": step}}, "parts: expected 'mutation' or"),
        ({"mutation": {"a": 3}}, 'the mutation "a" must be a function'),
        ({"mutation": {"a": lambda x: x}}, "takes (x); write f(genome, rng, ...)"),
        ({"mutation": {"a": lambda rng, x: x}}, "takes (rng, x); write"),
        ({"mutation": {"a": blend}}, "takes (x, mate, rng); write"),
        ({"mutation": {"a": lambda x, rng, probability=1: x}}, '"probability", which evoterra'),
        ({"mutation": {"normal": step}}, 'parts: the mutation "normal" is registered twice'),
        ({"algorithm": {"a": step}}, "must be a class with ask"),
    ],
)
def test_what_is_no_part_is_refused_at_once(parts, words):
    with pytest.raises(evoterra.InputError, match=re.escape(words)):
        evoterra.run(vectors(), sphere, parts=parts)


def test_under_constraints_infeasible_genomes_rank_last_unless_a_part_takes_the_violation():
    told = {}

    class Plain(Sampler):
        def ask(self):
            return [[gene, 0, 0, 0] for gene in (-1, -0.5, 0.25, 0.5)]

        def tell(self, genomes, fitness):
            told["plain"] = fitness.tolist()

    class Aware(Plain):
        def tell(self, genomes, fitness, violation, constraints):
            told["aware"] = [fitness.tolist(), violation.tolist(), constraints.shape]

    experiment = {
        **using({}, constraints=True, generations=0),
        "sweep": {"grid": {"algorithm.type": ["plain", "aware"]}},
    }
    parts = {"algorithm": {"plain": Plain, "aware": functools.partial(Aware)}}
    evoterra.run(experiment, lambda x: {"fitness": x[0], "constraints": [-x[0]]}, parts=parts)
    assert told["plain"] == [1.5, 1, 0.25, 0.5]
    assert told["aware"] == [[-1, -0.5, 0.25, 0.5], [1, 0.5, 0, 0], (4, 1)]


def test_an_algorithm_that_takes_objectives_gets_a_front_of_all_that_it_tried():
    class Line(Sampler):
        genes = (0.25, 0.5, 0.75)

        def ask(self):
            return [[gene, 0, 0, 0] for gene in self.genes[:1]]

        def tell(self, genomes, fitness, objectives):
            assert objectives.tolist() == [[self.genes[0], 1 - self.genes[0]]]
            self.genes = self.genes[1:]

    experiment = using({"type": "line", "reference": [1, 1]})
    parts = {"algorithm": {"line": Line}}
    run = evoterra.run(experiment, lambda x: {"objectives": [x[0], 1 - x[0]]}, parts=parts).runs
    assert (run.hypervolume[0], run.front_size[0]) == (0.375, 3)
    assert (run.stop_reason[0], run.evaluations[0]) == ("exhausted", 3)


def test_an_algorithm_that_cannot_see_migrants_says_so():
    experiment = {**using("sampler"), "islands": {"count": 2, "migration": {"interval": 1}}}
    with pytest.warns(RuntimeWarning, match="no method immigrate"):
        evoterra.run(experiment, sphere, parts=PARTS)


def test_the_objects_of_finished_runs_are_let_go():
    living = []

    class Counted(Climber):
        count = 0

        def __init__(self, space, rng):
            super().__init__(space, rng)
            Counted.count += 1
            living.append(Counted.count)

        def __del__(self):
            Counted.count -= 1

    experiment = {**using("counted", generations=1), "repeats": 12}
    evoterra.run(experiment, sphere, threads=1, parts={"algorithm": {"counted": Counted}})
    assert len(living) == 12 and max(living) <= 2
