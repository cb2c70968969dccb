#include <fmt/format.h>

#include <numeric>

#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/ga/bits.hpp"
#include "evoterra/ga/real.hpp"
#include "standard/functions.hpp"
#include "standard/parts.hpp"
#include "standard/real_problem.hpp"

namespace evoterra::fitness {
namespace {

auto single_objective(double (*function)(Genes), Bounds usual_bounds, double least_length = 1) {
  return [=](Settings& settings) {
    RealProblem problem{.genomes = {.length = 10, .ranges = {usual_bounds}},
                        .score_of = [function](Genes x) { return Score{function(x)}; }};
    declare_gene_count(settings, problem.genomes.length, least_length);
    Bounds& bounds = problem.genomes.ranges[0];
    settings.add("bounds", bounds, between(-1e100, 1e100), "The lowest and the highest gene");
    settings.check(bounds[0] < bounds[1], "bounds", "the lower must come first, as in [-5, 5]");
    problem.descriptors.declare(settings, problem.genomes.length, bounds);
    return problem;
  };
}

/// A block of bits costs 0 if all are set, and else 1 more than it has set: so every step towards
/// the optimum looks worse. With blocks of one bit, this is OneMax.
struct BlockProblem {
  using Genome = ga::BitString;

  std::size_t length = 100;
  std::size_t block = 1;
  bool errors = false;
  PieceMeans descriptors;

  Score fitness(const Genome& bits) const {
    Score score{.descriptors = descriptors(bits)};
    std::size_t total = 0;
    for (std::size_t first = 0; first < bits.size(); first += block) {
      const std::size_t set = std::accumulate(&bits[first], &bits[first] + block, std::size_t{0});
      const std::size_t cost = set == block ? 0 : set + 1;
      total += cost;
      if (errors) score.errors.push_back(static_cast<double>(cost));
    }
    score.fitness = static_cast<double>(total);
    return score;
  }

  ga::BitSpace space() const { return {length}; }
  ScoreShape score_shape() const { return {.descriptors = descriptors.count, .errors = errors}; }

  void declare(Settings& settings) {
    declare_gene_count(settings, length, 1);
    if (block > 1) settings.add("block", block, at_least(2), "Bits in each trap");
    settings.check(length % block == 0, "length",
                   fmt::format("must be a multiple of the block of {} bits", block));
    settings.add("errors", errors,
                 "For lexicase selection: reports each term of the sum as a case");
    const std::size_t terms = errors ? length / block : 0;
    evoterra::detail::stated_memory(settings).errors = static_cast<double>(terms * sizeof(double));
    descriptors.declare(settings, length, {0, 1});
  }
};

}  // namespace

void add_standard_problems(Registry& registry) {
  registry.add(roles::problem, "sphere", "The sum of the squared genes",
               single_objective(sphere, {-5.12, 5.12}));
  registry.add(roles::problem, "rosenbrock",
               "A long, curved valley that ends where all genes are 1",
               single_objective(rosenbrock, {-5, 10}, 2));
  registry.add(roles::problem, "rastrigin", "A bowl with a local minimum near every whole point",
               single_objective(rastrigin, {-5.12, 5.12}));
  registry.add(roles::problem, "ackley", "A rippled plain with one deep funnel",
               single_objective(ackley, {-32.768, 32.768}));
  add_front_problems(registry);
  add_linear_projection(registry);
  registry.add(roles::problem, "onemax", "The number of bits that are not set", BlockProblem{});
  registry.add(roles::problem, "deceptive_trap", "Blocks of bits that lead away from their optimum",
               BlockProblem{.length = 40, .block = 4});
}

}  // namespace evoterra::fitness
