import evoterra

experiment = {
    "problem": "rastrigin",
    "stop": {"evaluations": 2000},
    "repeats": 10,
    "sweep": {"grid": {"algorithm.type": ["random_search", "generational", "cma_es"]}},
}
results = evoterra.run(experiment)
print(results.table("best_fitness", median=True).to_string())
print(results.compare(baseline="type=random_search")[["name_b", "p_holm", "verdict"]].to_string())
results.report("rastrigin.html")
