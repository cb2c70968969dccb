import evoterra


def until_converged(now: evoterra.Generation) -> bool:
    gap = now.statistics[0]["mean_fitness"] - now.best.fitness
    return gap < 1e-3


experiment = {
    "problem": {"genome": {"type": "real", "length": 5}},
    "algorithm": {"type": "cma_es"},
    "stop": {"generations": 1000},
    "repeats": 3,
}
results = evoterra.run(experiment, lambda x: x @ x, callback=until_converged)
print(results.runs[["generations", "stop_reason", "best_fitness"]])
