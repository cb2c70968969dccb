#include "lshade/steps.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

/// The paper's ⊥: a remembered crossover rate that gives 0 from then on.
constexpr double terminal_rate = -1;

/// F and CR.
struct TrialSettings {
  double weight = 0.5;
  double crossover_rate = 0.5;

  static auto fields(auto& self) { return std::tie(self.weight, self.crossover_rate); }
};

struct ShadeState {
  std::vector<TrialSettings> history;
  std::uint64_t oldest = 0;
  std::vector<double> archive;  ///< Replaced parents, one after the other.

  static auto fields(auto& self) { return std::tie(self.history, self.oldest, self.archive); }
};

TrialSettings drawn_near(const TrialSettings& centre, Random& random) {
  TrialSettings drawn{0, 0};
  if (centre.crossover_rate != terminal_rate) {
    drawn.crossover_rate = std::clamp(centre.crossover_rate + 0.1 * random.normal(), 0.0, 1.0);
  }
  while (!(drawn.weight > 0)) {
    // The ratio of two normal deviates has Cauchy's distribution.
    const double numerator = random.normal();
    drawn.weight = std::min(centre.weight + 0.1 * numerator / random.normal(), 1.0);
  }
  return drawn;
}

/// DE/current-to-pbest/1/bin. The parents are sorted from the best.
RealVector trial_of(const LShade& shade, const Population<RealVector>& parents, std::size_t target,
                    std::span<const double> archive, TrialSettings settings, Random& random) {
  const RealSpace& space = shade.space;
  const auto other_than = [&](std::size_t taken, std::size_t count) {
    std::size_t drawn = target;
    while (drawn == target || drawn == taken) drawn = random.below(count);
    return drawn;
  };
  const auto leaders = std::lround(shade.best_share * static_cast<double>(parents.size()));
  const RealVector& leader = parents[random.below(std::max(2L, leaders))].genome;
  const std::size_t first = other_than(target, parents.size());
  const std::size_t second = other_than(first, parents.size() + archive.size() / space.length);
  const std::span<const double> subtracted =
      second < parents.size() ? parents[second].genome
                              : archive.subspan((second - parents.size()) * space.length);

  RealVector trial = parents[target].genome;
  const std::size_t certain = random.below(space.length);
  for (std::size_t i = 0; i < space.length; ++i) {
    if (!random.chance(settings.crossover_rate) && i != certain) continue;
    const double move = leader[i] - trial[i] + (parents[first].genome[i] - subtracted[i]);
    trial[i] = repaired_gene(space, i, trial[i], trial[i] + settings.weight * move);
  }
  return trial;
}

/// Replaces the oldest settings by the Lehmer means of those that succeeded, weighted by the gain.
void remember(ShadeState& state, std::span<const TrialSettings> settings,
              std::span<const double> gains) {
  const double most = std::ranges::max(gains);
  if (most == 0) return;
  TrialSettings sum{0, 0};
  TrialSettings squares{0, 0};
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const auto [weight, rate] = settings[i];
    const double share = gains[i] == most ? 1 : gains[i] / most;
    sum = {sum.weight + share * weight, sum.crossover_rate + share * rate};
    squares = {squares.weight + share * weight * weight,
               squares.crossover_rate + share * rate * rate};
  }
  TrialSettings& slot = state.history[state.oldest];
  const bool is_terminal = slot.crossover_rate == terminal_rate || sum.crossover_rate == 0;
  slot = {squares.weight / sum.weight,
          is_terminal ? terminal_rate : squares.crossover_rate / sum.crossover_rate};
  state.oldest = (state.oldest + 1) % state.history.size();
}

/// By how much a trial is better: in its violation, if that differs.
double gain_over(const Score& parent, const Score& trial) {
  const ScoreOrder::Key before = ScoreOrder::key(parent);
  const ScoreOrder::Key after = ScoreOrder::key(trial);
  if (!(after < before)) return 0;
  return after.violation < before.violation ? before.violation - after.violation
                                            : before.fitness - after.fitness;
}

/// Drops random genomes until the archive suits a population of `size`.
void trim_archive(const LShade& shade, std::vector<double>& archive, std::size_t size,
                  Random& random) {
  const std::size_t length = shade.space.length;
  const std::size_t most = std::lround(shade.archive_rate * static_cast<double>(size));
  for (std::size_t count = archive.size() / length; count > most; --count) {
    const std::size_t dropped = random.below(count);
    if (dropped + 1 < count) {
      std::copy_n(&archive[(count - 1) * length], length, &archive[dropped * length]);
    }
    archive.resize((count - 1) * length);
  }
}

}  // namespace

std::size_t first_population(const LShade& shade) {
  if (shade.population > 0) return shade.population;
  return std::min(18 * shade.space.length, static_cast<std::size_t>(max_population));
}

Island<RealVector> first_generation(const LShade& shade, const RealContext& context) {
  if (std::min(first_population(shade), shade.last_population) < least_lshade_population ||
      shade.space.length == 0 || shade.history == 0 || shade.best_share > 1) {
    throw std::invalid_argument(
        "L-SHADE needs a space with a length, populations of 4 or more, a history, and a "
        "best_share of at most 1");
  }
  return {context.initial(shade.founders, first_population(shade))};
}

Island<RealVector> next_generation(const LShade& shade, const Island<RealVector>& now,
                                   const RealContext& context) {
  auto state = now.memory.get<ShadeState>();
  state.history.resize(shade.history);
  Population<RealVector> all = now.population;
  context.score(all);
  const std::size_t size =
      std::lround(std::lerp(static_cast<double>(first_population(shade)),
                            static_cast<double>(shade.last_population), context.share_spent));
  Population<RealVector> parents = evoterra::detail::survivors(all, best_of(scores_of(all), size));
  Random archiving = context.random("archive");
  trim_archive(shade, state.archive, parents.size(), archiving);

  Population<RealVector> trials(parents.size());
  std::vector<TrialSettings> settings(parents.size());
  context.for_each("lshade", trials.size(), [&](std::size_t i, Random& random) {
    settings[i] = drawn_near(state.history[random.below(shade.history)], random);
    trials[i].genome = trial_of(shade, parents, i, state.archive, settings[i], random);
    if (trials[i].genome == parents[i].genome && context.whole.empty()) trials[i] = parents[i];
  });
  context.score(trials);

  std::vector<double> gains(trials.size());
  for (std::size_t i = 0; i < trials.size(); ++i) {
    gains[i] = gain_over(parents[i].score, trials[i].score);
    const RealVector& parent = parents[i].genome;
    if (gains[i] > 0) state.archive.insert(state.archive.end(), parent.begin(), parent.end());
    if (parents[i].score < trials[i].score) trials[i] = std::move(parents[i]);
  }
  remember(state, settings, gains);
  return {std::move(trials), std::move(state)};
}

}  // namespace evoterra::ga
