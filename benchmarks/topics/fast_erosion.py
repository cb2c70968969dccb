"""The trained flux network beside our own automaton, with each instruction set."""

from bench import ROOT, Bench, run
from findings import Findings, Race, duration, require, table, times
from instruction_sets import NAMES, can_run, forcing

NETWORK = "results/fast-erosion-network.txt"
STEPS, TARGET, LEAST_SKILL = 500, 5, 0.9


def measure(bench: Bench) -> Findings:
    side, rounds = (128, 1) if bench.quick else (1024, 5)
    rows, races, skills, missing = [], [], set(), []
    for kernels, name in NAMES.items():
        if not can_run(bench, kernels):
            missing.append(f"**{name} was not measured:** this processor or build lacks it.")
            continue
        command = [bench.program("fast_erosion"), ROOT / NETWORK, side, STEPS, rounds]
        automaton, *networks, skill = map(float, run(*forcing(kernels), *command).output.split())
        require(skill >= LEAST_SKILL, f"the network's skill is only {skill:.3f}")
        skills.add(skill)
        cells = [f"{duration(own)}: {times(automaton / own)}" for own in networks]
        rows.append([name, duration(automaton), *cells])
        work = f"{STEPS} steps of erosion by a network, {side}², {name}"
        races.append(Race(work, "our own automaton", automaton, networks[0], TARGET))
    require(len(skills) <= 1, "the instruction sets give different heights")
    reached = "".join(f", and it is {skill:.3f}" for skill in skills)
    method = f"""
        The processor time of {STEPS} steps on a fractal of {side}² cells, on one core, by the water
        automaton and by the flux network in `{NETWORK}`. The network only approximates the
        automaton: its skill must be at least {LEAST_SKILL}{reached}. The last two columns reset its
        smallest weights, for their time alone."""
    heads = ["Kernels", "Automaton", "Network", "10% of weights reset", "64% reset"]
    return Findings("Fast erosion", "\n\n".join([method, table(heads, rows), *missing]), races)
