#include "evoterra/ga/cma_es.hpp"

#include <fmt/core.h>

#include "cma_es/restarts.hpp"
#include "cma_es/steps.hpp"
#include "evoterra/framework/detail/memory_need.hpp"

namespace evoterra::ga {
namespace {

void check_length(const CmaEs& cma, const Settings& settings) {
  const std::size_t length = cma.space.length;
  const bool is_full = cma.covariance == CmaEs::Covariance::full;
  const std::size_t most = is_full ? CmaEs::max_length : CmaEs::max_diagonal_length;
  settings.check(
      length <= most, "type",
      fmt::format(R"("cma_es" takes genomes of up to {} genes, but this one has {}; try {})", most,
                  length,
                  length <= CmaEs::max_diagonal_length
                      ? R"("covariance": "diagonal", or "differential_evolution")"
                      : R"("differential_evolution")"));
}

}  // namespace

void declare_strategy(CmaEs& cma, Settings& settings) {
  settings.check(cma.space.frozen_below == 0, "type",
                 "\"cma_es\" moves all genes together, and cannot leave small ones frozen as this "
                 "problem asks; turn that off, or try \"differential_evolution\"");
  settings.add("population", cma.population, between(0, max_population),
               "Lambda: the samples on each island in a generation; 0 for 4 + 3 ln(length)");
  settings.check(cma.population == 0 || cma.population >= least_samples, "population",
                 fmt::format("must be at least {}, or 0 for the usual size", least_samples));
  if (!settings.listing()) cma.population = first_population(cma);
  settings.add("sigma", cma.sigma, between(1e-100, 1e6),
               "The first step size, as a share of each gene's range");
  settings.choose("restarts", cma.restarts, {"plain", "ipop", "bipop"},
                  "Whether a restart keeps the population, doubles it, or does so in turns with "
                  "small ones");
  settings.add(
      "restart_gap", cma.restart_gap, between(0, 1),
      "Also restarts once the scores vary by less than this share of their gap to the best");
  settings.check(cma.restart_gap == 0 || cma.restarts != CmaEs::Restarts::plain, "restart_gap",
                 R"(needs "restarts": "ipop" or "bipop")");
  settings.choose("covariance", cma.covariance, {"full", "diagonal"},
                  "Whether it learns how genes depend on each other, or only their scales");
  check_length(cma, settings);
  // Folding bends the valleys that run across the genes, but a diagonal covariance follows none.
  const bool is_full = cma.covariance == CmaEs::Covariance::full;
  if (!cma.space.bounded || (is_full && cma.restarts != CmaEs::Restarts::plain)) {
    cma.boundary = CmaEs::Boundary::clamp;
  }
  settings.choose(
      "boundary", cma.boundary, {"fold", "clamp"},
      "What becomes of a sample beyond the bounds; by default clamp with ipop and bipop");
  settings.check(cma.boundary == CmaEs::Boundary::clamp || cma.space.bounded, "boundary",
                 R"("fold" needs both bounds of every gene; take "clamp")");

  // Five matrices, triangular or diagonal, of the old state and the new; and three copies of the
  // offsets. Restarts that grow the population stop at a small size.
  const auto genes = static_cast<double>(cma.space.length);
  const double matrices = is_full ? 2.5 * genes : 5;
  evoterra::detail::algorithm_memory(settings) = {
      .least = 2 * cma.population,
      .bytes = sizeof(double) * genes * (matrices + 3 * static_cast<double>(cma.population))};
}

Island<RealVector> CmaEs::start(StepContext<RealVector>& context) const {
  return first_generation(*this, RealContext::of(context));
}

Island<RealVector> CmaEs::step(const Island<RealVector>& now,
                               StepContext<RealVector>& context) const {
  return next_generation(*this, now, RealContext::of(context));
}

std::vector<Metric> CmaEs::generation_metrics(const Island<RealVector>& island, bool /*maximize*/) {
  const StrategyState& memory = island.memory;
  std::vector<Metric> metrics;
  if (memory.contains("sigma")) metrics.push_back({"step_size", memory.at("sigma").at(0)});
  if (memory.contains("restarts")) {
    metrics.push_back({"restarts", memory.at("restarts").at(0)});
    metrics.push_back({"population", static_cast<double>(island.population.size())});
  }
  return metrics;
}

void CmaEs::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  declare_strategy(*this, settings);
  settings.add("line_search", line_search,
               "First searches each gene on its own, while the fitness proves a sum over genes");
  settings.check(!line_search || space.length <= max_length, "line_search",
                 fmt::format("takes genomes of up to {} genes, but this one has {}", max_length,
                             space.length));
  founders.declare(settings, space, population);
}

}  // namespace evoterra::ga
