"""pyribs's CMA-MAE on the linear projection of the sphere, with the settings of its paper."""

import time
from typing import Any

import numpy as np
from peers.linear_projection import BOUND, projection
from ribs.archives import GridArchive
from ribs.emitters import EvolutionStrategyEmitter
from ribs.schedulers import Scheduler

EMITTERS, BATCH = 15, 36


def illuminate(genes: int, evaluations: int, seed: int) -> tuple[float, float, float]:
    """The coverage, the QD score and the processor time."""
    grid: dict[str, Any] = {
        "solution_dim": genes,
        "dims": (100, 100),
        "ranges": [(-BOUND * genes / 2, BOUND * genes / 2)] * 2,
    }
    began = time.process_time()
    annealed = GridArchive(**grid, learning_rate=0.01, threshold_min=0, seed=seed)
    best = GridArchive(**grid)
    emitters = [
        EvolutionStrategyEmitter(
            annealed,
            x0=np.zeros(genes),
            sigma0=0.5,
            ranker="imp",
            selection_rule="mu",
            restart_rule="basic",
            batch_size=BATCH,
            seed=seed * EMITTERS + number,
        )
        for number in range(EMITTERS)
    ]
    scheduler = Scheduler(annealed, emitters, result_archive=best)
    for _ in range(evaluations // (EMITTERS * BATCH)):
        scheduler.tell(*projection(scheduler.ask()))
    seconds = time.process_time() - began
    return float(best.stats.coverage), float(best.data("objective").clip(0).sum()), seconds
