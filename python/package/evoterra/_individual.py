"""evoterra.Individual."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._genomes import genome_from_text


@dataclass(frozen=True, eq=False)
class Individual:
    """A genome, and its score."""

    __module__ = "evoterra"

    genome: Any
    fitness: float
    feasible: bool
    """Whether the fitness is finite and all constraints are satisfied."""
    violation: float
    objectives: list[float]
    descriptors: list[float]
    constraints: list[float]
    equalities: list[float]
    metrics: dict[str, float]


def individual_of(member: Any, problem: Mapping[str, Any]) -> Individual:
    """From the engine's tuple, and the settings of the case's problem."""
    text, score, feasible, violation = member
    fitness, objectives, _, descriptors, constraints, equalities, metrics = score
    lists = (objectives, descriptors, constraints, equalities)
    genome = genome_from_text(text, problem)
    return Individual(genome, fitness, feasible, violation, *lists, dict(metrics))
