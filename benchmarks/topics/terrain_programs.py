"""Scoring evolved terrain programs on one core, beside NumPy and SciPy."""

import json
import re
import time
from collections import defaultdict

from bench import Bench, run
from findings import Findings, Race, digits, duration, require, table, times
from peers import evolved
from peers.numpy_terrain import Plain, Tuned

FOR_EACH_INSTRUCTION_SET = True
TARGETS = {"float64": 12, "float32": 30}
LEAST_AGREEMENT = {"float64": 0.99, "float32": 0.95}
ROUNDS = 4  # The sides take turns, so that a change in the machine's speed meets both.
PEER_STRIDE = 4  # With no cache, a peer needs only a sample of the programs.
COLD_STRIDE = 25  # Programs this far apart in the list share few subtrees.

METHOD = """
The programs are the {count:,} distinct ones that DEAP scores in one run of each case of Frade et
al., in their order, so no side's cache of scores helps. Our cache of subtrees helps as it does in a
run; the peers have none, and so score only one program in {sample}. Each side reads a program's
text, computes 128² heights, and finds the largest flat area. Ours is the processor time of
`evoterra score` from start to exit. The peers compute in float64
(`benchmarks/peers/numpy_terrain.py`). The plain one calls `ndimage.sobel` and `ndimage.label`. The
tuned one also keeps a subtree of x or y alone as a vector, guards against zeros only where there
are any, takes slopes on contiguous slices, and labels no terrain that is all flat.

{scoring}

The last column takes one program in {stride}, so that few subtrees come again, and start-up counts
for more. Answers can differ where a program magnifies the last bit or, in float32, overflows;
{floors} must agree.

### The limit that the vector functions set

These are the {share:.0%} of the programs that need a whole grid; the others are [scored on one
line](terrain-programs.md#the-fast-path). The bare time is that of the calls that the evaluator
makes, on their own arguments, repeated until all is in the first-level cache. The rest of the
evaluator's time goes to planning, to spreading constants, rows and columns over tiles, and to
waiting for cached grids.

{limit}
"""


def race(bench: Bench, programs: list[str]) -> tuple[list[Race], str]:
    noise = evolved.heights(bench, "noise")
    peers = [Plain(noise), Tuned(noise)]
    seconds: defaultdict[str, float] = defaultdict(float)
    cells: defaultdict[str, list[int]] = defaultdict(list)
    rounds = 1 if bench.quick else ROUNDS
    stride = 1 if bench.quick else PEER_STRIDE
    sample = programs[::stride]
    for turn in range(rounds):
        share = sample[len(sample) * turn // rounds : len(sample) * (turn + 1) // rounds]
        for peer, precision in zip(peers, TARGETS, strict=True):
            began = time.process_time()
            cells[peer.name] += [peer.accessible_cells(program) for program in share]
            seconds[peer.name] += (time.process_time() - began) / len(sample)
            scored = evolved.score(bench, programs, precision)
            cells[precision] = evolved.accessible_cells(scored)[::stride]
            seconds[precision] += scored.processor_seconds / len(programs) / rounds

    races, rows = [], []
    for precision, target in TARGETS.items():
        agreed = min(evolved.share_equal(cells[precision], cells[peer.name]) for peer in peers)
        require(agreed >= LEAST_AGREEMENT[precision], f"{agreed:.1%} agree in {precision}")
        work, ours = f"Scoring an evolved program, {precision}", seconds[precision]
        races += [Race(work, peer.name, seconds[peer.name], ours, target) for peer in peers]
        unrelated = programs[::COLD_STRIDE]
        apart = evolved.score(bench, unrelated, precision).processor_seconds / len(unrelated)
        ratios = [times(seconds[peer.name] / ours) for peer in peers]
        rows.append([precision, duration(ours), *ratios, f"{agreed:.2%}", duration(apart)])
    header = ["", "A program", "Against plain", "Against tuned", "Same answer", "Cold cache"]
    return races, table(header, rows)


def needs_grid(program: str) -> bool:
    inputs = set(re.findall(r"\b(?:noise|x|y)\b", program))
    return "noise" in inputs or len(inputs) > 1


def limit(bench: Bench, programs: list[str]) -> str:
    file = bench.scratch / "programs.txt"
    file.write_text("\n".join(programs))
    found = [json.loads(run(bench.program("kernel_limit"), file, name).output) for name in TARGETS]
    stages = {
        "The evaluator": "evaluator",
        "Its vector functions, bare": "bare",
        "Of those, `myPower`": "bare_power",
        "Of those, the four cheapest, which fusing could join": "bare_cheap",
        "The slope test": "slope",
        "The largest area": "area",
    }
    rows = [[label, *(duration(one[key]) for one in found)] for label, key in stages.items()]
    rows += [
        ["The evaluator over its limit", *(times(one["evaluator"] / one["bare"]) for one in found)],
        ["Functions in a program", *(digits(one["functions"]) for one in found)],
        ["Grids computed for them", *(digits(one["grids"]) for one in found)],
    ]
    return table(["For each program", *TARGETS], rows)


def measure(bench: Bench) -> Findings:
    programs = evolved.programs(bench)
    races, scoring = race(bench, programs)
    on_grids = list(filter(needs_grid, programs))
    text = METHOD.format(
        floors=" and ".join(f"{share:.0%}" for share in LEAST_AGREEMENT.values()),
        count=len(programs),
        scoring=scoring,
        stride=COLD_STRIDE,
        sample=PEER_STRIDE,
        share=len(on_grids) / len(programs),
        limit=limit(bench, on_grids),
    )
    return Findings("Scoring terrain programs", text, races)
