#include "evoterra/ga/cma_es.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "cma_es/distribution.hpp"
#include "cma_es/folding.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/math.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

constexpr std::size_t least_samples = 4;
constexpr double flat_generations_to_restart = 10;
/// Of a bounded gene's range. Wider samples would only be folded over each other.
constexpr double widest_deviation = 0.25;

std::size_t sample_count(const CmaEs& cma) {
  if (cma.population > 0) return cma.population;
  return 4 + static_cast<std::size_t>(3 * math::log(static_cast<double>(cma.space.length)));
}

/// Where the distribution lies among the genomes.
struct Placement {
  const RealSpace& space;
  std::vector<double> mean;
  double sigma;

  double unit(std::size_t gene) const {
    return sigma * (space.range(gene)[1] - space.range(gene)[0]);
  }

  double move(std::size_t gene, double to) const {
    return space.bounded ? move_to(to, mean[gene], space.range(gene)) : to - mean[gene];
  }

  RealVector genome_at(std::span<const double> offset) const {
    RealVector genome(mean.size());
    for (std::size_t i = 0; i < genome.size(); ++i) {
      const double x = mean[i] + unit(i) * offset[i];
      const bool folds = space.bounded && std::isfinite(x);
      genome[i] = valid_gene(space, i, folds ? folded(x, space.range(i)) : x, space.range(i)[0]);
    }
    return genome;
  }

  /// `drawn` is the offset of the sample whose place the genome has. A migrant may have taken it.
  Offset offset_of(const RealVector& genome, std::span<const double> drawn) const {
    Offset offset{{drawn.begin(), drawn.end()}, genome != genome_at(drawn)};
    for (std::size_t i = 0; offset.foreign && i < genome.size(); ++i) {
      offset.values[i] = unit(i) > 0 ? move(i, genome[i]) / unit(i) : 0;
    }
    return offset;
  }
};

struct CmaState {
  Distribution distribution;
  std::vector<double> mean;
  std::vector<double> offsets;  ///< Of the samples, one after the other.
  double flat_for = 0;          ///< Generations in a row whose scores were flat.

  static auto fields(auto& self) {
    return std::tie(self.distribution, self.mean, self.offsets, self.flat_for);
  }
};

CmaState state_in(const StrategyState& memory) {
  if (!memory.contains("offsets")) {
    auto state = memory.get<CmaState>();
    if (state.offsets.empty()) {
      throw std::invalid_argument(
          "the island's memory lacks the state of CMA-ES; copy the whole StrategyState, and not "
          "only its named numbers");
    }
    if (memory.contains("mean")) state.mean = memory.at("mean");
    if (memory.contains("sigma")) state.distribution.set_sigma(memory.at("sigma").at(0));
    return state;
  }
  // From a checkpoint of version 1.
  CmaState state{{}, memory.at("mean"), memory.at("offsets"), memory.at("flat_for").at(0)};
  Distribution::fields(state.distribution) =
      std::tie(memory.at("sigma").at(0), memory.at("age").at(0), memory.at("path"),
               memory.at("sigma_path"), memory.at("covariance"), memory.at("factor"));
  return state;
}

/// An unscored generation, and the state of the distribution that it was drawn from.
Island<RealVector> sampled(const CmaEs& cma, const std::vector<double>& mean,
                           Distribution distribution, double flat_for,
                           StepContext<RealVector>& context) {
  const Placement placement{cma.space, mean, distribution.sigma()};
  Population<RealVector> samples(sample_count(cma));
  std::vector<double> offsets(samples.size() * mean.size());
  context.for_each("sampling", samples.size(), [&](std::size_t i, Random& random) {
    const std::vector<double> offset = distribution.draw(random);
    samples[i].genome = placement.genome_at(offset);
    std::ranges::copy(offset, &offsets[i * mean.size()]);
  });
  StrategyState memory = CmaState{std::move(distribution), mean, std::move(offsets), flat_for};
  // Programs may read and change these.
  memory.insert({{"mean", mean}, {"sigma", {placement.sigma}}});
  return {std::move(samples), std::move(memory)};
}

Island<RealVector> begun_at(const CmaEs& cma, const RealVector& genome,
                            StepContext<RealVector>& context) {
  const Placement placement{cma.space, genome};
  std::vector<double> mean = genome;
  for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += placement.move(i, genome[i]);
  const double sigma = cma.space.bounded ? std::min(cma.sigma, widest_deviation) : cma.sigma;
  return sampled(cma, mean, Distribution(mean.size(), sigma), 0, context);
}

/// Random genomes, and no state: the next step begins at the best of them.
Island<RealVector> random_generation(const CmaEs& cma, StepContext<RealVector>& context) {
  return {
      PopulationInitializer<RealVector>{cma.founders.initialization}(sample_count(cma), context)};
}

/// Whether selection can no longer tell the better half apart, but for rounding.
bool is_flat(std::span<const Score> scores, std::span<const std::size_t> order) {
  const std::vector<double> numbers = ScoreOrder::numbers(scores);
  const double best = numbers[order[0]];
  const double median = numbers[order[order.size() / 2]];
  return best == median || median - best <= 1e-14 * std::abs(best);
}

Island<RealVector> adapted(const CmaEs& cma, const Island<RealVector>& now,
                           std::span<const Score> scores, StepContext<RealVector>& context) {
  const RealSpace& space = cma.space;
  CmaState state = state_in(now.memory);
  Distribution& distribution = state.distribution;
  Placement placement{space, std::move(state.mean), distribution.sigma()};
  const std::vector<std::size_t> order = best_of(scores, scores.size());

  const std::span<const double> drawn = state.offsets;
  std::vector<Offset> ranked;
  ranked.reserve(order.size());
  for (const std::size_t i : order) {
    ranked.push_back(placement.offset_of(now.population[i].genome,
                                         drawn.subspan(i * space.length, space.length)));
  }
  const std::vector<double> shift = distribution.adapt(
      std::move(ranked),
      space.bounded ? widest_deviation : std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < space.length; ++i) placement.mean[i] += placement.unit(i) * shift[i];

  const double flat_for = is_flat(scores, order) ? state.flat_for + 1 : 0;
  const bool overflowed =
      !std::ranges::all_of(placement.mean, [](double x) { return std::isfinite(x); });
  if (flat_for >= flat_generations_to_restart || overflowed || distribution.is_degenerate())
    return random_generation(cma, context);
  return sampled(cma, placement.mean, std::move(distribution), flat_for, context);
}

}  // namespace

Island<RealVector> CmaEs::start(StepContext<RealVector>& context) const {
  if (space.length == 0 || sample_count(*this) < least_samples) {
    throw std::invalid_argument(
        "CMA-ES needs a space with a length, and a population of 4 or more");
  }
  const std::vector<RealVector>& seeds = founders.seed_genomes;
  if (seeds.empty()) return random_generation(*this, context);
  Island<RealVector> first = begun_at(*this, seeds[0], context);
  for (std::size_t i = 0; i < std::min(seeds.size(), first.population.size()); ++i) {
    first.population[i].genome = seeds[i];
  }
  context.score(first.population);
  return first;
}

Island<RealVector> CmaEs::step(const Island<RealVector>& now,
                               StepContext<RealVector>& context) const {
  const std::vector<Score> scores = scores_of(now.population);
  Island<RealVector> next =
      now.memory.empty() ? begun_at(*this, now.population[best_of(scores, 1)[0]].genome, context)
                         : adapted(*this, now, scores, context);
  context.score(next.population);
  return next;
}

void CmaEs::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  settings.check(space.length <= max_length, "type",
                 fmt::format("\"cma_es\" takes genomes of up to {} genes, but this one has {}; try "
                             "\"differential_evolution\"",
                             max_length, space.length));
  settings.check(space.frozen_below == 0, "type",
                 "\"cma_es\" moves all genes together, and cannot leave small ones frozen as this "
                 "problem asks; turn that off, or try \"differential_evolution\"");
  settings.add("population", population, between(0, max_population),
               "Lambda: the samples on each island in a generation; 0 for 4 + 3 ln(length)");
  settings.check(population == 0 || population >= least_samples, "population",
                 fmt::format("must be at least {}, or 0 for the usual size", least_samples));
  if (!settings.listing()) population = sample_count(*this);
  settings.add("sigma", sigma, between(1e-100, 1e6),
               "The first step size, as a share of each gene's range");
  founders.declare(settings, space, population);
  // Five triangular matrices, of the old state and the new; and three copies of the offsets.
  const auto genes = static_cast<double>(space.length);
  evoterra::detail::algorithm_memory(settings) = {
      .least = 2 * population,
      .bytes = sizeof(double) * genes * (2.5 * genes + 3 * static_cast<double>(population))};
}

}  // namespace evoterra::ga
