"""The figures in Chomątek and Rudnicki's tables, and the rule by which our runs stop."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from studies.inference import Sample

TITLE = "*Application of genetically evolved neural networks to dynamic terrain generation*"

# Ours, as in the experiment files.
TARGET = 0.22
CAP = 1000

RATES = {
    "algorithm.mutation.gene_probability": "Mutation",
    "algorithm.crossover.probability": "Crossover",
}
ISLANDS = {
    "islands.count": "Islands",
    "algorithm.population": "Population",
    "islands.migration.migrants": "Migrants",
    "islands.migration.interval": "Interval",
}
THRESHOLD = "problem.weight_reset.threshold"


@dataclass(frozen=True)
class Table:
    title: str
    keys: dict[str, str]
    # A value for each key, then the weights and the iterations at a threshold of 0.05, and at 0.1.
    rows: list[tuple[float, ...]]


TABLES = {
    1: Table(
        "Rates, with the direct encoding",
        RATES,
        [
            (0.05, 0.6, 176, 1290, 76, 1396),
            (0.1, 0.6, 180, 2890, 74, 1825),
            (0.05, 0.7, 181, 2970, 70, 857),
            (0.1, 0.7, 175, 1030, 72, 657),
            (0.05, 0.8, 170, 1540, 71, 1853),
            (0.05, 0.9, 177, 1540, 83, 1906),
            (0.05, 0.5, 178, 1220, 75, 1510),
            (0.05, 0.4, 181, 1725, 77, 1441),
            (0.05, 0.1, 182, 2400, 71, 1608),
        ],
    ),
    2: Table(
        "Islands, with the direct encoding",
        ISLANDS,
        [
            (2, 100, 5, 10, 172, 600, 81, 654),
            (2, 150, 5, 10, 173, 620, 83, 815),
            (2, 100, 10, 10, 169, 760, 93, 633),
            (2, 100, 15, 10, 175, 870, 91, 568),
            (2, 100, 15, 8, 172, 840, 89, 669),
            (2, 100, 15, 6, 175, 820, 72, 650),
            (3, 100, 15, 2, 174, 1120, 110, 335),
            (4, 100, 15, 2, 173, 1240, 85, 519),
        ],
    ),
    3: Table(
        "Rates, with the fitness index",
        RATES,
        [
            (0.15, 0.4, 178, 1960, 75, 1682),
            (0.05, 0.5, 184, 1950, 117, 1068),
            (0.05, 0.6, 188, 1170, 83, 2382),
            (0.05, 0.7, 177, 1810, 104, 1946),
            (0.15, 0.7, 186, 6300, 74, 3084),
            (0.1, 0.8, 182, 2070, 79, 1492),
            (0.05, 0.9, 184, 2160, 95, 1439),
            (0.1, 0.9, 186, 2510, 77, 1370),
        ],
    ),
    4: Table(
        "Islands, with the fitness index",
        ISLANDS,
        [
            (2, 50, 5, 10, 176, 1250, 100, 753),
            (2, 100, 5, 10, 179, 650, 115, 850),
            (2, 150, 5, 10, 180, 300, 125, 638),
            (2, 200, 5, 10, 180, 820, 119, 317),
            (2, 150, 10, 10, 179, 550, 117, 720),
            (2, 150, 15, 10, 184, 790, 119, 784),
            (2, 150, 5, 2, 177, 310, 121, 574),
            (2, 150, 10, 2, 188, 1890, 124, 457),
            (2, 150, 10, 4, 182, 770, 114, 645),
            (2, 150, 10, 6, 182, 910, 110, 688),
            (2, 150, 5, 8, 184, 820, 111, 384),
            (3, 150, 5, 2, 183, 449, 118, 517),
            (4, 150, 5, 2, 181, 610, 105, 783),
            (5, 150, 5, 2, 185, 470, 116, 550),
        ],
    ),
}

# The threshold, the weights and the iterations.
TABLE_5 = [
    (0.06, 177, 750),
    (0.08, 163, 853),
    (0.09, 155, 741),
    (0.1, 126, 1029),
    (0.16, 111, 1015),
    (0.17, 112, 549),
    (0.19, 99, 1775),
    (0.22, 97, 1427),
    (0.23, 87, 1376),
]


def iterations(runs: pd.DataFrame) -> Sample:
    """A run that the cap stopped counts as the cap times its error over the target."""
    shortfall = np.maximum(1, runs.best_fitness / TARGET)
    return np.asarray(runs.generations * shortfall, dtype=float)


def capped(iterations: float) -> str:
    return f"{iterations:.0f}" if np.isfinite(iterations) else f"> {CAP}"


def median_iterations(runs: pd.DataFrame) -> str:
    """Of runs pooled over several cases, which `evoterra table` does not do."""
    return capped(np.median(np.where(runs.stop_reason == "fitness", runs.generations, np.inf)))


def reached(runs: pd.DataFrame) -> str:
    return f"{sum(runs.stop_reason == 'fitness')}/{len(runs)}"
