// Problems in C++ on each type of problem.genome.
#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/custom_problem.hpp"
#include "evoterra/gp/evaluator.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

namespace evoterra::fitness::genomes_test {

/// The lowest fitness is 0 on every genome.
struct Target {
  using Spaces = std::variant<ga::RealSpace, ga::IntegerSpace, ga::PermutationSpace>;

  /// Gene i should be i. The sums tie the genes together.
  template <class Gene>
  double fitness(const std::vector<Gene>& genes) const {
    double total = 0;
    double sum = 0;
    for (std::size_t i = 0; i < genes.size(); ++i) {
      sum += static_cast<double>(genes[i]) - static_cast<double>(i);
      total += sum * sum;
    }
    return total;
  }
};

struct Tuning {
  using Genome = ga::MixedVector;

  static double fitness(const Genome& x) {
    return std::abs(std::log10(x.number("rate")) + 3) + std::abs(x.number("width") - 0.7) +
           std::abs(x.number("layers") - 37) + (x.text("kind") == "c" ? 0 : 1);
  }
};

struct Parabola {
  using Genome = gp::Program;

  void use_space(const gp::Space& space) {
    evaluator.emplace(*space.primitives, 1, xs.size(), std::vector<std::span<const double>>{xs});
  }

  double fitness(const Genome& program) const {
    std::vector<double> ys(xs.size());
    evaluator->evaluate(program, ys);
    double error = 0;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      error += std::abs(ys[i] - xs[i] * (1 + xs[i] * (1 + xs[i] * (1 + xs[i]))));
    }
    return error;
  }

  std::vector<double> xs{-1.5, -1, -0.5, 0.3, 1, 2};
  std::optional<gp::Evaluator<double>> evaluator;
};

/// The least sum on the unit disc is -sqrt(2).
struct Disc {
  using Genome = std::vector<double>;

  static Score fitness(const Genome& x) {
    return {.fitness = x[0] + x[1], .constraints = {x[0] * x[0] + x[1] * x[1] - 1}};
  }
};

const Registry& problems() {
  static const Registry registry = [] {
    Registry all = builtin_registry();
    add_problem(all, "target", "", Target{});
    add_problem(all, "tuning", "", Tuning{});
    add_problem(all, "parabola", "", Parabola{});
    add_problem(all, "disc", "", Disc{});
    return all;
  }();
  return registry;
}

const std::string integers =
    R"("target", "genome": {"type": "integer", "length": 6, "bounds": [-100, 100]})";
const std::string mixed = R"("tuning", "genome": {"variables": {"rate": {"log_uniform": [1e-6, 1]},
    "width": {"uniform": [0, 2]}, "layers": {"integer": [1, 50]},
    "kind": {"choice": ["a", "b", "c", "d"]}}})";

std::string experiment(std::string_view problem, std::string_view algorithm, int evaluations) {
  return fmt::format(
      R"({{"problem": {{"type": {}}}, "algorithm": {}, "stop": {{"evaluations": {}}}}})", problem,
      algorithm, evaluations);
}

double best(std::string_view problem, std::string_view algorithm, int evaluations, int seed = 1) {
  const auto model = cases::read(problems(), experiment(problem, algorithm, evaluations));
  return cases::finish(*model->search(seed)).best.score.fitness;
}

detail::Resolved resolved(std::string_view problem, std::string_view algorithm = "{}") {
  return detail::read_settings(nlohmann::ordered_json::parse(experiment(problem, algorithm, 1)),
                               problems(), ".", detail::declare_case);
}

TEST_CASE("the defaults of every genome beat random search") {
  const std::string problem =
      GENERATE(as<std::string>{}, integers, mixed,
               R"("target", "genome": {"type": "permutation", "length": 20})",
               R"("target", "genome": {"length": 6, "bounds": null, "start": [-5, 5]})",
               R"("target", "genome": {"length": 6, "bounds": [0, null], "start": [0, 10]})",
               R"("parabola", "genome": {"inputs": ["x"]})");
  CAPTURE(problem);
  double ours = 0;
  double chance = 0;
  for (int seed = 1; seed <= 3; ++seed) {
    ours += best(problem, "{}", 2000, seed);
    chance += best(problem, R"("random_search")", 2000, seed);
  }
  CHECK(ours < chance / 2);
}

TEST_CASE("differential evolution leaves a population that agrees on a wrong whole number") {
  const auto from = [](std::string_view genome) {
    return fmt::format(R"({{"type": "differential_evolution", "population": 4, "restarts": false,
                           "seed_genomes": [{0}, {0}, {0}, {0}]}})",
                       genome);
  };
  CHECK(best(integers, from("[-3, 1, 2, 3, 4, 9]"), 3000) == 0);
  CHECK(best(mixed, from(R"({"rate": 0.001, "width": 0.7, "layers": 33, "kind": "a"})"), 3000) <
        1e-9);
}

TEST_CASE("differential evolution restarts from real genes that have become equal") {
  const auto from = [](bool restarts) {
    return fmt::format(R"({{"type": "differential_evolution", "population": 4, "restarts": {},
                           "seed_genomes": [[1, 1], [1, 1], [1, 1], [1, 1]]}})",
                       restarts);
  };
  const std::string reals = R"("target", "genome": {"length": 2, "bounds": [-1, 2]})";
  CHECK(best(reals, from(false), 300) == 2);
  CHECK(best(reals, from(true), 300) < 0.5);
}

TEST_CASE("the open trials of a window do not undo a restart") {
  // Generation 8 is the restart, and the seven trials that are open then are taken in by 10.
  const auto outcome = cases::run(problems(), R"({
      "problem": {"type": "target", "genome": {"length": 2, "bounds": [-1, 2]}},
      "algorithm": {"type": "differential_evolution", "population": 4, "restarts": true,
                    "window": 8, "seed_genomes": [[0, 1], [0, 1], [0, 1], [0, 1]]},
      "stop": {"generations": 10}})");
  CHECK(outcome.best.score.fitness == 0);
  for (const auto& member : outcome.collections.at("population")) CHECK(member.score.fitness > 0);
}

TEST_CASE("real genes leave their start, but no bound") {
  const std::string algorithm = GENERATE("{}", R"("differential_evolution")", R"("generational")");
  CAPTURE(algorithm);
  // With the first gene held at 2, the second makes up for it at -1.
  const std::string problem = R"("target", "genome": {"length": 2, "bounds": [[2, null], null],
      "start": [[3, 6], [0, 3]]})";
  const double found = best(problem, algorithm, 4000);
  CHECK(found >= 4);
  CHECK(found < 4.1);
}

TEST_CASE("with constraints set, the defaults for real genes follow a curved boundary") {
  const std::string disc = R"("disc", "genome": {"length": 2}, "constraints": true)";
  CHECK(best(disc, "{}", 2000) == Approx(-std::sqrt(2.0)).epsilon(1e-7));
}

TEST_CASE("a file that sets an operator and no type gets an algorithm that has one, and its id") {
  const auto algorithm_of = [](std::string_view given) {
    return nlohmann::json::parse(resolved(integers, given).settings)["algorithm"];
  };
  CHECK(algorithm_of(R"({"population": 9})")["type"] == "differential_evolution");
  CHECK(algorithm_of(R"({"mutation": "reset"})")["type"] == "generational");
  CHECK(algorithm_of(R"("random_search")")["population"] == 100);
  const std::string orders = R"("target", "genome": {"type": "permutation", "length": 4})";
  CHECK(resolved(orders, R"({"crossover": "order"})").identity ==
        resolved(orders, R"("generational")").identity);
  CHECK(resolved(integers, R"({"mutation": "polynomial"})").identity ==
        resolved(integers, R"("generational")").identity);
  CHECK(resolved(integers, R"("generational")").identity != resolved(integers).identity);
}

TEST_CASE("the order of the variables counts for the id") {
  const auto id_of = [](char first, char second) {
    return resolved(fmt::format(R"("tuning", "genome": {{"variables":
        {{"{}": {{"uniform": [0, 1]}}, "{}": {{"uniform": [0, 1]}}}}}})",
                                first, second))
        .identity;
  };
  CHECK(id_of('a', 'b') != id_of('b', 'a'));
}

TEST_CASE("the memory estimate counts the genes") {
  for (const char* type : {R"("integer", "bounds": [0, 1])", R"("permutation")"}) {
    const std::string problem =
        fmt::format(R"("target", "genome": {{"length": 100000, "type": {}}})", type);
    CHECK(resolved(problem, R"("generational")").memory_need.least ==
          Approx(100 * 100000 * 8).epsilon(0.01));
  }
}

TEST_CASE("a user's own space may be called permutation") {
  struct OwnSpace {
    using Genome = ga::RealVector;
  };
  Registry registry = problems();
  constexpr Role<Mutation<OwnSpace::Genome>, OwnSpace> own{"mutation", "permutation"};
  registry.add(own, "swap", "", Mutation<OwnSpace::Genome>{});
  const std::string problem = R"("target", "genome": {"type": "permutation", "length": 4})";
  CHECK(cases::run(registry, experiment(problem, R"({"mutation": "swap"})", 500)).best.genome ==
        "[0,1,2,3]");
}

TEST_CASE("a genome that cannot be is refused by its key") {
  const auto refuses = [](const char* problem, const char* genome, const char* message) {
    CHECK_THROWS_WITH(resolved(fmt::format(R"("{}", "genome": {})", problem, genome)),
                      says(message));
  };
  refuses("target", R"({"length": 2, "bounds": [0, null]})", "genome.start: gene 0 lacks a bound");
  refuses("target", R"({"length": 2, "bounds": [0, null], "start": [-2, -1]})", "overlaps");
  refuses("target", R"({"length": 2, "bounds": null, "start": [1, 1]})", "seed_genomes");
  refuses("target", R"({"type": "integer", "length": 2})", "bounds: expected two whole numbers");
  refuses("target", R"({"type": "integer", "length": 2, "bounds": [[0, 1], [0, 1.5]]})",
          "bounds[1]: expected two whole numbers");
  refuses("target", R"({"type": "permutation", "length": 2, "bounds": [0, 1]})", "unknown key");
  refuses("target", R"({"type": "mixed"})", R"("real", "integer", "permutation")");
  refuses("tuning", "{}", "problem.genome.variables: expected an object with 1 to 1000 variables");
  refuses("tuning", R"({"variables": {"a": {"int": [0, 1]}}})", R"(did you mean "integer")");
  refuses("tuning", R"({"variables": {"a": {"log_uniform": [0, 1]}}})",
          R"("a": expected numbers above 0)");
  refuses("tuning", R"({"variables": {"a": {"uniform": [1, 0]}}})", "the lowest value first");
  refuses("tuning", R"({"variables": {"a": {"choice": []}}})", "1 to 10000 choices");
  refuses("tuning", R"({"variables": {"a": {"choice": [1, 1.0]}}})", "listed twice");
  refuses("parabola", R"({"inputs": []})", "inputs: expected 1 to 1000 names");
  refuses("parabola", R"({"inputs": ["x", "sin"]})", R"(inputs[1]: "sin" also names)");
  refuses("parabola", R"({"inputs": ["inf"]})", "cannot be read as a number");
  refuses("parabola", R"({"inputs": ["x"], "functions": ["plsu"]})", "plus");
}

}  // namespace evoterra::fitness::genomes_test
