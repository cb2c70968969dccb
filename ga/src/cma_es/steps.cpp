#include "cma_es/steps.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "cma_es/line_search.hpp"
#include "cma_es/normals.hpp"
#include "cma_es/placement.hpp"
#include "cma_es/restarts.hpp"
#include "evoterra/framework/math.hpp"

namespace evoterra::ga {
namespace {

constexpr double flat_generations_to_restart = 10;
/// Of a bounded gene's range. Wider samples would only be folded over each other.
constexpr double widest_deviation = 0.25;
/// Of `sigma`, when a noisy problem's distribution has degenerated and begins again where it was.
constexpr double noisy_sigma_share = 0.01;

struct CmaState {
  Distribution distribution;
  std::vector<double> mean;     ///< Empty while there is no distribution.
  std::vector<double> offsets;  ///< Of the samples, one after the other.
  double flat_for = 0;          ///< Generations in a row whose scores were flat.
  RestartSchedule schedule;
  ScoreHistory history;
  LineSearch line_search;

  static auto fields(auto& self) {
    return std::tuple_cat(
        std::tie(self.distribution, self.mean, self.offsets, self.flat_for),
        evoterra::detail::since<3>(self.schedule, self.history, self.line_search));
  }
};

CmaState state_in(const StrategyState& memory) {
  if (!memory.contains("offsets")) {
    auto state = memory.get<CmaState>();
    if (!memory.contains("mean") && !memory.contains("sigma")) return state;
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

/// Programs may read and change the named numbers "mean" and "sigma".
Island<RealVector> island_of(const CmaEs& cma, Population<RealVector> population, CmaState state) {
  const bool counts_restarts = cma.restarts != CmaEs::Restarts::plain;
  // An island without memory begins at its best genome.
  if (state.mean.empty() && !counts_restarts && !cma.line_search) return {std::move(population)};
  const auto restarts = static_cast<double>(state.schedule.restarts);
  const double sigma = state.distribution.sigma();
  std::vector<double> mean = state.mean;
  StrategyState memory = std::move(state);
  if (counts_restarts) memory["restarts"] = {restarts};
  if (!mean.empty()) {
    memory["mean"] = std::move(mean);
    memory["sigma"] = {sigma};
  }
  return {std::move(population), std::move(memory)};
}

/// Keeps a whole number's samples from all being rounded to one value, which would fix it for good
/// (Marty, Hansen, Auger, Semet and Héron, LB+IC-CMA-ES). About one sample in five then differs
/// from the mean in some whole number.
void keep_whole_genes_moving(const RealSpace& space, std::span<const std::size_t> whole,
                             CmaState& state) {
  const double least = 0.5 / std::sqrt(2 * math::log(static_cast<double>(2 * whole.size() + 4)));
  std::vector<double> factors(space.length, 1);
  for (const std::size_t i : whole) {
    const auto [lowest, highest] = space.range(i);
    factors[i] = std::max(1.0, least / (highest - lowest) / state.distribution.deviation(i));
    state.mean[i] = std::clamp(state.mean[i], lowest + 0.5, highest - 0.5);
  }
  state.distribution.stretch(factors);
}

/// An unscored generation, and the state of the distribution that it was drawn from.
Island<RealVector> sampled(const CmaEs& cma, CmaState state, const RealContext& context) {
  if (!context.whole.empty()) keep_whole_genes_moving(cma.space, context.whole, state);
  Population<RealVector> samples(state.schedule.population(cma));
  state.schedule.spent += samples.size();
  const std::size_t length = cma.space.length;
  state.offsets.resize(samples.size() * length);
  const auto offset = [&](std::size_t i) {
    return std::span(state.offsets).subspan(i * length, length);
  };
  context.for_each("sampling", samples.size(), [&](std::size_t i, Random& random) {
    // Those of a full covariance are pinned, and take a smaller share of its time.
    if (cma.covariance == CmaEs::Covariance::diagonal) return fill_with_normals(offset(i), random);
    for (double& deviate : offset(i)) deviate = random.normal();
  });
  state.distribution.shape(state.offsets);
  const Placement placement(cma, state.mean, state.distribution.sigma());
  for (std::size_t i = 0; i < samples.size(); ++i) placement.place(offset(i), samples[i].genome);
  return island_of(cma, std::move(samples), std::move(state));
}

Island<RealVector> begun_at(const CmaEs& cma, const RealVector& genome,
                            const RestartSchedule& schedule, const RealContext& context) {
  std::vector<double> mean = mean_at(cma, genome);
  const double sigma = cma.space.bounded ? std::min(cma.sigma, widest_deviation) : cma.sigma;
  Distribution distribution(mean.size(), sigma * schedule.sigma_share,
                            cma.covariance == CmaEs::Covariance::diagonal);
  return sampled(
      cma, {.distribution = std::move(distribution), .mean = std::move(mean), .schedule = schedule},
      context);
}

/// Whether selection can no longer tell the better half apart, but for rounding.
bool is_flat(std::span<const Score> scores, std::span<const std::size_t> order) {
  const std::vector<double> numbers = ScoreOrder::numbers(scores);
  const double best = numbers[order[0]];
  const double median = numbers[order[order.size() / 2]];
  return best == median || median - best <= 1e-14 * std::abs(best);
}

/// Orders samples by the sum of their ranks in score and in overshoot. Without the second, the mean
/// would wander off beyond a bound, where all samples are clamped to the same place.
void penalise(std::vector<std::size_t>& order, std::span<const double> overshoots) {
  if (std::ranges::max(overshoots) == 0) return;
  std::vector<double> sorted(overshoots.begin(), overshoots.end());
  std::ranges::sort(sorted);
  std::vector<double> ranks(order.size());
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const auto [first, end] =
        std::equal_range(sorted.begin(), sorted.end(), overshoots[order[rank]]);
    const auto twice = (first - sorted.begin()) + (end - sorted.begin());
    ranks[order[rank]] = static_cast<double>(rank) + static_cast<double>(twice) / 2;
  }
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return ranks[i]; });
}

bool have_same_bits(const RealVector& a, const RealVector& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

/// Moves the distribution towards the better individuals. `order` lists them from the best score.
void adapt(const CmaEs& cma, CmaState& state, const Population<RealVector>& population,
           std::vector<std::size_t> order) {
  const std::size_t length = cma.space.length;
  const Placement placement(cma, state.mean, state.distribution.sigma());
  std::vector<Offset> offsets(population.size());
  std::vector<double> overshoots(population.size());
  RealVector sample;
  for (std::size_t i = 0; i < population.size(); ++i) {
    const auto drawn = std::span(state.offsets).subspan(i * length, length);
    const bool is_clamped = placement.place(drawn, sample);
    offsets[i] = {drawn, !have_same_bits(sample, population[i].genome)};
    if (offsets[i].foreign) {
      placement.set_offset(population[i].genome, drawn);
    } else if (is_clamped) {
      overshoots[i] = placement.overshoot(sample, drawn, state.distribution);
    }
  }
  penalise(order, overshoots);

  std::vector<Offset> ranked;
  ranked.reserve(order.size());
  for (const std::size_t i : order) ranked.push_back(offsets[i]);
  const std::vector<double> shift = state.distribution.adapt(
      ranked, {cma.space.bounded ? widest_deviation : std::numeric_limits<double>::infinity()});
  for (std::size_t i = 0; i < length; ++i) state.mean[i] += placement.unit(i) * shift[i];
}

bool restarts_when_flat(const CmaEs& cma, const RealContext& context) {
  return cma.restarts == CmaEs::Restarts::plain && context.whole.empty();
}

/// Learns from a generation, and says whether the distribution is worth another.
bool learn(const CmaEs& cma, CmaState& state, const Population<RealVector>& population,
           const RealContext& context) {
  const std::vector<Score> scores = scores_of(population);
  const std::vector<std::size_t> order = best_of(scores, scores.size());
  adapt(cma, state, population, order);
  if (!std::ranges::all_of(state.mean, [](double x) { return std::isfinite(x); }) ||
      state.distribution.is_degenerate()) {
    return false;
  }
  if (restarts_when_flat(cma, context)) {
    state.flat_for = is_flat(scores, order) ? state.flat_for + 1 : 0;
    return state.flat_for < flat_generations_to_restart;
  }
  state.history.add(scores, order, cma.space.length);
  const bool has_converged =
      state.history.has_converged(cma, context, scores.size(), state.schedule.record);
  if (context.noisy) {
    // Only the last generation counts, so a restart would lose what has been found. More samples
    // see through more noise.
    if (has_converged) {
      state.history = {};
      if (cma.restarts != CmaEs::Restarts::plain) state.schedule.double_population(cma);
    }
    return true;
  }
  return !has_converged && !state.schedule.is_overdue() &&
         !has_collapsed(cma, state.distribution, context.whole);
}

/// Random genomes, at the best of which the next start begins.
Island<RealVector> restarted(const CmaEs& cma, const CmaState& state, const RealContext& context) {
  RestartSchedule schedule = state.schedule;
  schedule.record = std::min(schedule.record, state.history.record());
  // Taking a stream shifts those that follow, and the plain restart's are pinned.
  if (cma.restarts != CmaEs::Restarts::plain) {
    Random random = context.random("restart");
    schedule.restart(cma, random);
  }
  return island_of(cma, context.initial({cma.founders.initialization}, first_population(cma)),
                   {.schedule = schedule});
}

const RealVector& best_genome(const Population<RealVector>& population) {
  return population[best_of(scores_of(population), 1)[0]].genome;
}

}  // namespace

Island<RealVector> first_generation(const CmaEs& cma, const RealContext& context) {
  if (cma.space.length == 0 || first_population(cma) < least_samples) {
    throw std::invalid_argument(
        "CMA-ES needs a space with a length, and a population of 4 or more");
  }
  const std::vector<RealVector>& seeds = cma.founders.seed_genomes;
  const bool searches_lines = cma.line_search && !context.noisy;
  if (seeds.empty() || searches_lines) {
    Population<RealVector> population = context.initial(cma.founders, first_population(cma));
    CmaState state;
    if (searches_lines) state.line_search = LineSearch(best_genome(population));
    return island_of(cma, std::move(population), std::move(state));
  }
  Island<RealVector> first = begun_at(cma, seeds[0], {}, context);
  for (std::size_t i = 0; i < std::min(seeds.size(), first.population.size()); ++i) {
    first.population[i].genome = seeds[i];
  }
  context.score(first.population);
  return first;
}

Island<RealVector> next_generation(const CmaEs& cma, const Island<RealVector>& now,
                                   const RealContext& context) {
  CmaState state = state_in(now.memory);
  if (!state.line_search.is_over()) {
    Population<RealVector> population = state.line_search.step(cma.space, context);
    return island_of(cma, std::move(population), std::move(state));
  }
  const bool has_begun = !state.mean.empty();
  const bool goes_on = has_begun && learn(cma, state, now.population, context);
  if (has_begun && !goes_on) {
    if (!context.noisy || restarts_when_flat(cma, context)) return restarted(cma, state, context);
    ++state.schedule.restarts;
    state.schedule.sigma_share = noisy_sigma_share;
  }
  Island<RealVector> next =
      goes_on ? sampled(cma, std::move(state), context)
              : begun_at(cma, best_genome(now.population), state.schedule, context);
  context.score(next.population);
  return next;
}

}  // namespace evoterra::ga
