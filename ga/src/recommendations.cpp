#include "recommendations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "evoterra/ga/cma_es.hpp"

namespace evoterra::ga {
namespace {

/// Without a budget of evaluations, a run is taken to have 1,000 for each gene.
double budget_for(std::size_t length, const Workload& workload) {
  return workload.evaluations.value_or(1000 * static_cast<double>(length));
}

std::string lshade_for(std::size_t length, const Workload& workload) {
  const auto genes = static_cast<double>(length);
  const double affordable = budget_for(length, workload) / (20 * std::sqrt(genes));
  const double population = std::max(20.0, std::min({affordable, 18 * genes, 1000.0}));
  return fmt::format(R"({{"type": "lshade", "population": {:.0f}}})", population);
}

std::string cma_es_for(std::size_t length, const Workload& workload, bool has_real_ranges) {
  if (length > CmaEs::max_diagonal_length) return "";
  const auto genes = static_cast<double>(length);
  const double budget = budget_for(length, workload);
  // A full covariance takes about 10 n² evaluations to learn, and n² steps for each.
  const bool is_full = length <= 40 || (length <= 300 && budget >= 10 * genes * genes);
  // Finding that the genes depend on each other costs n + 2 evaluations.
  const bool searches_lines =
      has_real_ranges && length <= CmaEs::max_length && budget >= 20 * (genes + 2);
  // A few more samples than usual pass over more local optima, if there is time.
  const int population = length <= 50 && budget >= 500 * genes ? 16 : 0;
  return fmt::format(R"({{"type": "cma_es", "population": {}, "restarts": "bipop",
      "restart_gap": 0.001, "covariance": "{}", "line_search": {}}})",
                     population, is_full ? "full" : "diagonal", searches_lines);
}

}  // namespace

std::string recommended(const RealSpace& space, const Workload& workload) {
  if (workload.constrained || space.frozen_below > 0) return lshade_for(space.length, workload);
  return cma_es_for(space.length, workload, space.bounded);
}

std::string recommended(const IntegerSpace& space, const Workload& workload) {
  if (workload.constrained) return lshade_for(space.length, workload);
  return cma_es_for(space.length, workload, false);
}

std::string recommended(const MixedSpace& space, const Workload& workload) {
  // A normal distribution cannot hold choices that have no order.
  const bool has_choices = std::ranges::any_of(space.variables(), [](const Variable& one) {
    return one.range.kind == GeneRange::Kind::choice && one.choices.size() > 2;
  });
  if (workload.constrained || has_choices) return lshade_for(space.length, workload);
  return cma_es_for(space.length, workload, false);
}

}  // namespace evoterra::ga
