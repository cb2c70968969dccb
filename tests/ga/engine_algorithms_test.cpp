// The algorithms on the plain engine, without a registry.
#include <algorithm>
#include <cmath>
#include <functional>

#include "cma_es/folding.hpp"
#include "cma_es/triangle.hpp"
#include "evoterra/framework/algorithms/mu_plus_lambda.hpp"
#include "evoterra/framework/algorithms/random_search.hpp"
#include "evoterra/framework/algorithms/steady_state.hpp"
#include "evoterra/framework/engine.hpp"
#include "evoterra/ga/cma_es.hpp"
#include "evoterra/ga/differential_evolution.hpp"
#include "evoterra/ga/initialization.hpp"
#include "power.hpp"
#include "support/catch.hpp"

using namespace evoterra;
using namespace evoterra::ga;

namespace {

struct Formula {
  using Genome = RealVector;
  std::function<double(const RealVector&)> fitness;
};

using RealEngine = Engine<RealVector>;

PopulationInitializer<RealVector> founders_in(const RealSpace& space) {
  return {RandomReals{space}};
}
CmaEs cma_in(const RealSpace& space) { return {.space = space, .founders = founders_in(space)}; }
DifferentialEvolution de_in(const RealSpace& space) {
  return {.space = space, .population = 30, .founders = founders_in(space)};
}

double distance_squared(const RealVector& x, double centre) {
  double sum = 0;
  for (const double gene : x) sum += (gene - centre) * (gene - centre);
  return sum;
}

/// An ellipsoid with a condition number of a million, along axes that mix all genes.
double skewed_ellipsoid(const RealVector& x) {
  double mean = 0;
  for (const double gene : x) mean += gene / static_cast<double>(x.size());
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double weight = std::pow(1e6, static_cast<double>(i) / static_cast<double>(x.size() - 1));
    sum += weight * (x[i] - 2 * mean) * (x[i] - 2 * mean);  // A reflection.
  }
  return sum;
}

}  // namespace

TEST_CASE("a steady state breeds from its newest offspring, and mu plus lambda from the old") {
  // Each offspring is 1 better than its parent, and the best is always chosen.
  const Formula first_gene{[](const RealVector& x) { return x[0]; }};
  const PopulationInitializer<RealVector> zeros{[](Random&) { return RealVector{0}; }};
  const Breeding<RealVector> breeding{.mutation = [](RealVector& x, Random&) { x[0] -= 1; }};
  const auto after_one = [&](const Algorithm<RealVector>& algorithm) {
    const auto state = RealEngine{first_gene, {algorithm}, {}, {.generations = 1}}.run();
    RealVector found;
    for (const auto& one : state.islands[0].population) found.push_back(one.score.fitness);
    std::ranges::sort(found);
    found.push_back(static_cast<double>(state.progress.evaluations));
    return found;
  };
  using Steady = SteadyState<RealVector>;
  CHECK(after_one(Steady{3, 1, zeros, Tournament{99}, breeding}) == RealVector{-3, -2, -1, 6});
  CHECK(after_one(Steady{3, 2, zeros, Tournament{99}, breeding}) == RealVector{-2, -1, -1, 6});
  CHECK(after_one(MuPlusLambda<RealVector>{3, 2, zeros, breeding}) == RealVector{-1, -1, 0, 5});
  CHECK(after_one(RandomSearch<RealVector>{3, zeros}) == RealVector{0, 0, 0, 6});
}

TEST_CASE("CMA-ES learns a skewed ellipsoid in ten dimensions within 6,000 evaluations") {
  // Without the covariance it would take millions.
  const RealEngine engine{Formula{skewed_ellipsoid},
                          {cma_in({.length = 10, .bounded = false})},
                          {},
                          {.fitness = 1e-9, .evaluations = 6000}};
  CHECK(engine.run().best.score.fitness <= 1e-9);
}

TEST_CASE("CMA-ES and differential evolution keep within bounds, and find an optimum on them") {
  const RealSpace space{.length = 4, .ranges = {{-1, 1}, {5, 9}, {0, 1000}, {2, 2}}};
  const Formula bowl{[&](const RealVector& x) {
    space.check(x);
    return distance_squared(x, 3);
  }};
  std::vector<Algorithm<RealVector>> algorithms{cma_in(space)};
  for (const int variant : {0, 1, 2, 3, 4, 5}) {
    DifferentialEvolution de = de_in(space);
    de.weight = 0.8;
    de.base = static_cast<DifferentialEvolution::Base>(variant / 2);
    de.recombination = static_cast<DifferentialEvolution::Recombination>(variant % 2);
    algorithms.emplace_back(de);
  }
  for (const auto& algorithm : algorithms) {
    const RealEngine engine{bowl, {algorithm}, {}, {.generations = 250}};
    CHECK(engine.run().best.score.fitness == Approx(4 + 4 + 0 + 1).epsilon(1e-7));
  }
}

TEST_CASE(
    "CMA-ES and differential evolution give finite genes long after they converge or diverge") {
  const std::vector<Formula> formulas{{[](const RealVector& x) { return distance_squared(x, 0); }},
                                      {[](const RealVector& x) { return x[0]; }},
                                      {[](const RealVector&) { return 1.0; }},
                                      {[](const RealVector&) { return std::nan(""); }}};
  const Formula formula = formulas[GENERATE(0, 1, 2, 3)];
  const RealSpace space{.length = 2, .bounded = GENERATE(true, false)};
  DifferentialEvolution de = de_in(space);
  de.population = 8;
  de.weight = 2;
  de.recombination = DifferentialEvolution::Recombination::binomial;
  bool finite = true;
  RealEngine{formula, {cma_in(space), de}, {}, {.generations = 2000}}.run(
      1, [&](const auto& state) {
        for (const auto& island : state.islands) {
          for (const auto& one : island.population) {
            finite = finite && std::isfinite(one.genome[0]) && std::isfinite(one.genome[1]);
          }
        }
      });
  CHECK(finite);
}

TEST_CASE("CMA-ES starts again when it has converged on a local optimum") {
  const Formula two_wells{[](const RealVector& x) {
    return std::min(1 + distance_squared(x, -0.5), distance_squared(x, 0.5) * 4);
  }};
  CmaEs cma = cma_in({.length = 2});
  cma.sigma = 0.001;
  cma.founders.seed_genomes = {{-0.5, -0.5}};
  CHECK(RealEngine{two_wells, {cma}, {}, {.generations = 20}}.run().best.score.fitness == 1);
  CHECK(RealEngine{two_wells, {cma}, {}, {.generations = 1500}}.run().best.score.fitness < 1e-12);
}

TEST_CASE("CMA-ES takes the step size that a program has put into its memory") {
  CmaEs cma = cma_in({.length = 2, .bounded = false});
  cma.founders.seed_genomes = {{0, 0}};
  RealEngine engine{
      Formula{[](const RealVector& x) { return x[0]; }}, {cma}, {}, {.generations = 3}};
  State<RealVector> state = engine.run();
  engine.stop.generations = 4;
  const auto next_sigma = [&] { return engine.run(1, {}, state).islands[0].memory.at("sigma")[0]; };
  const double undisturbed = next_sigma();

  StrategyState& memory = state.islands[0].memory;
  memory["sigma"][0] *= 1000;
  CHECK(next_sigma() > 100 * undisturbed);

  memory = StrategyState(memory.begin(), memory.end());
  CHECK_THROWS_WITH(next_sigma(), says("copy the whole StrategyState"));
}

TEST_CASE("CMA-ES follows a migrant that is better than its samples") {
  // The plain is flat, so that only the migrants from the other island show the way.
  const Formula well{[](const RealVector& x) { return std::min(distance_squared(x, 0.9), 0.01); }};
  const RandomSearch<RealVector> guide{1, {[](Random&) { return RealVector(8, 0.89); }}};
  const auto send = [](IslandScores, StrategyState&, Random&) {
    return std::vector{Move{IslandSlot{0, 0}, {1, 0}}};
  };
  RealEngine engine{well, {guide, cma_in({.length = 8})}, {}, {.generations = 250}};
  CHECK(engine.run().best.score.fitness == Approx(8e-4));
  engine.migration = {send, 1};
  CHECK(engine.run().best.score.fitness < 1e-6);
}

TEST_CASE("differential evolution leaves frozen genes alone") {
  DifferentialEvolution de = de_in({.length = 2, .frozen_below = 0.1});
  de.founders.initialization = [](Random& random) {
    const double small = random.uniform(-0.1, 0.1);
    return RealVector{small, random.uniform(0.5, 1)};
  };
  const Formula bowl{[](const RealVector& x) { return distance_squared(x, 0.7); }};
  const auto first = RealEngine{bowl, {de}, {}, {.generations = 0}}.run().islands[0].population;
  const auto last = RealEngine{bowl, {de}, {}, {.generations = 50}}.run().islands[0].population;
  for (std::size_t i = 0; i < first.size(); ++i) {
    CHECK(last[i].genome[0] == first[i].genome[0]);
    CHECK(last[i].genome[1] == Approx(0.7).margin(1e-3));
  }
}

TEST_CASE("a move to a gene ends on that gene, from anywhere") {
  const RealSpace::Range range{-3, 7};
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const double gene = std::clamp(random.uniform(-4, 8), -3.0, 7.0);
    const double from = random.uniform(-100, 100);
    const double move = move_to(gene, from, range);
    CHECK(std::abs(move) <= 11);
    CHECK(folded(from + move, range) == Approx(gene).margin(1e-12));
  }
}

TEST_CASE("the Cholesky factor of a hand-worked matrix multiplies and solves") {
  const triangle::Matrix lower = triangle::cholesky({4, 12, -16, 37, -43, 98}, 3);
  CHECK(lower == triangle::Matrix{2, 6, -8, 1, 5, 3});
  RealVector product{1, 2, 3};
  triangle::multiply(lower, 3, product);
  CHECK(product == RealVector{2, 8, 11});
  CHECK(triangle::solve(lower, {2, 8, 11}) == RealVector{1, 2, 3});
  CHECK(triangle::cholesky({1, 1, 1}, 2).empty());
}

TEST_CASE("four powers at once have the bits of four single ones") {
  Random random(1);
  int different = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    const double base = random.uniform();
    const double exponent = 1 / random.uniform(1, 100);
    const Bases bases{base, 1 / base, base * 1e-310, 0, worst_fitness};
    Bases powers = bases;
    raise(powers, 5, exponent);
    for (std::size_t i = 0; i < 5; ++i) different += powers[i] != power(bases[i], exponent);
  }
  CHECK(different == 0);
}
