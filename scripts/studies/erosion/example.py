"""The example's network, over ten seeds."""

import pandas as pd

from studies.lab import Lab
from studies.markdown import table

METRICS = ["test_nmse", "linear_nmse", "rollout_correlation", "rollout_skill", "validation_nmse"]


def page(lab: Lab) -> list[str]:
    runs = pd.concat(lab.runs("examples/erosion", seed) for seed in range(1, 11))[METRICS]
    rows = [*enumerate(runs.to_numpy(), 1), ("**Median**", runs.median())]
    return [
        "# Erosion networks: the example",
        """`experiments/examples/erosion.json` with the seeds 1 to 10. Its settings were chosen
        on the validation terrains, with other seeds. The
        [manual](../docs/erosion-networks.md#metrics) defines the metrics.""",
        table(
            ["Seed", *(f"`{name}`" for name in METRICS)],
            [[seed, *(f"{value:.3f}" for value in values)] for seed, values in rows],
        ),
    ]
