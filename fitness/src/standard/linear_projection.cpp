// The benchmark of Fontaine and Nikolaidis, Covariance Matrix Adaptation MAP-Annealing. Each
// descriptor is a sum of many genes, so random genomes crowd into the middle of the archive.
#include <fmt/format.h>

#include <cmath>

#include "standard/functions.hpp"
#include "standard/parts.hpp"
#include "standard/real_problem.hpp"

namespace evoterra::fitness {
namespace {

constexpr double projection_bound = 5.12;
constexpr double projection_optimum = 0.4 * projection_bound;

enum class Projected { sphere, rastrigin };

double clipped_sum(Genes genes) {
  double sum = 0;
  for (const double gene : genes) {
    sum += std::abs(gene) <= projection_bound ? gene : projection_bound / gene;
  }
  return sum;
}

/// The fitness is 100 less the paper's objective: 0 at best, and 100 at the lowest corner.
Score projected(double (*function)(Genes), Genes x) {
  std::vector<double> shifted(x.begin(), x.end());
  for (double& gene : shifted) gene -= projection_optimum;
  const double corner = -projection_bound - projection_optimum;
  const double worst = function({&corner, 1}) * static_cast<double>(x.size());
  const std::size_t half = x.size() / 2;
  return {.fitness = 100 * function(shifted) / worst,
          .descriptors = {clipped_sum(x.first(half)), clipped_sum(x.subspan(half))}};
}

RealProblem linear_projection(Settings& settings) {
  RealProblem problem{.genomes = {.length = 100,
                                  .ranges = {{-projection_bound, projection_bound}},
                                  .bounded = false},
                      .shape = {.descriptors = 2}};
  Projected kind = Projected::sphere;
  settings.choose("function", kind, {"sphere", "rastrigin"}, "What gives the fitness");
  declare_gene_count(settings, problem.genomes.length, 2);
  problem.score_of = std::bind_front(projected, kind == Projected::sphere ? sphere : rastrigin);

  const std::size_t half = problem.genomes.length / 2;
  problem.suggested = fmt::format(
      R"({{"algorithm": {{"type": "map_elites", "ranges": [[-{0}, {0}], [-{1}, {1}]], "cells": 100,
           "baseline": 100}}, "stop": {{"evaluations": 108000}}}})",
      projection_bound * static_cast<double>(half),
      projection_bound * static_cast<double>(problem.genomes.length - half));
  return problem;
}

}  // namespace

void add_linear_projection(Registry& registry) {
  registry.add_replaceable(roles::problem, "linear_projection",
                           "For archives: describes a genome by the sum of each half",
                           linear_projection);
}

}  // namespace evoterra::fitness
