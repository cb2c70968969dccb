#include <algorithm>
#include <cmath>

#include "evoterra/framework/operators/migration.hpp"
#include "evoterra/framework/settings.hpp"
#include "operators/migrants.hpp"

namespace evoterra {
namespace {

/// The islands' scores with the violations made part of the fitness, which thresholds need.
std::vector<std::vector<Score>> as_numbers(IslandScores islands) {
  std::vector<Score> all;
  for (const auto& island : islands) all.insert(all.end(), island.begin(), island.end());
  const std::vector<double> numbers = ScoreOrder::numbers(all);
  auto number = numbers.begin();
  std::vector<std::vector<Score>> plain;
  for (const auto& island : islands) {
    for (Score& score : plain.emplace_back(island.size())) score.fitness = *number++;
  }
  return plain;
}

/// The fitness that admits an individual to each island. Island 0 admits all. Island 1 asks for its
/// mean; the top island for the best fitness anywhere, plus the standard deviation of the island
/// that holds it; those between are evenly spaced.
std::vector<double> admission_thresholds(IslandScores islands) {
  struct Spread {
    double best = worst_fitness, mean = worst_fitness, deviation = 0;
  };
  const auto spread_of = [](const std::vector<Score>& scores) {
    Spread spread;
    double count = 0, mean = 0, squares = 0;  // Welford's method.
    for (const Score& score : scores) {
      if (!ScoreOrder::is_valid(score)) continue;
      const double fitness = ScoreOrder::number(score);
      const double offset = fitness - mean;
      mean += offset / ++count;
      squares += offset * (fitness - mean);
      spread = {std::min(spread.best, fitness), mean, 0};
    }
    if (count > 0) spread.deviation = std::sqrt(squares / count);
    return spread;
  };

  const Spread base = spread_of(islands[0]);
  Spread leader = base;
  for (const auto& island : islands.subspan(1)) {
    const Spread spread = spread_of(island);
    if (spread.best < leader.best) leader = spread;
  }
  const double hardest = std::fmin(base.mean, leader.best + leader.deviation);

  std::vector<double> thresholds(islands.size(), base.mean);
  thresholds[0] = worst_fitness;
  for (std::size_t level = 2; level < islands.size(); ++level) {
    const double share = static_cast<double>(level - 1) / static_cast<double>(islands.size() - 2);
    thresholds[level] = std::isfinite(base.mean) ? std::lerp(base.mean, hardest, share) : hardest;
  }
  return thresholds;
}

struct Applicant {
  IslandSlot slot;
  ScoreOrder::Key key;
};

struct Admission {
  std::vector<double> thresholds;
  std::int64_t age = 0;  ///< Migrations since they were updated.

  static auto fields(auto& self) { return std::tie(self.thresholds, self.age); }
};

Admission admission_in(const StrategyState& memory) {
  auto admission = memory.get<Admission>();
  if (memory.contains("thresholds")) admission.thresholds = memory.at("thresholds");
  // From a checkpoint of version 1.
  if (memory.contains("age")) admission.age = static_cast<std::int64_t>(memory.at("age").at(0));
  return admission;
}

/// For each island, those from below whose highest passed threshold is its own, best first.
std::vector<std::vector<Applicant>> applicants_of(IslandScores islands, std::size_t migrants,
                                                  const std::vector<double>& thresholds) {
  std::vector<std::vector<Applicant>> applicants(islands.size());
  for (std::size_t home = 0; home + 1 < islands.size(); ++home) {
    for (const std::size_t index : best_of(islands[home], migrants)) {
      const Score& score = islands[home][index];
      std::size_t level = islands.size() - 1;
      while (level > home && !(ScoreOrder::number(score) <= thresholds[level])) --level;
      if (level == home || !ScoreOrder::is_valid(score)) break;
      applicants[level].push_back({{home, index}, ScoreOrder::key(score)});
    }
  }
  for (auto& list : applicants) std::ranges::stable_sort(list, {}, &Applicant::key);
  return applicants;
}

}  // namespace

std::vector<Move> HfcThreshold::operator()(IslandScores islands, StrategyState& memory,
                                           Random& random) const {
  const std::vector<std::vector<Score>> levels = as_numbers(islands);
  Admission admission = admission_in(memory);
  if (admission.thresholds.size() != levels.size() || ++admission.age >= update_every) {
    admission = {admission_thresholds(levels)};
  }
  const auto applicants = applicants_of(levels, migrants, admission.thresholds);
  memory = admission;
  memory["thresholds"] = admission.thresholds;  // Programs may read and change these.

  // From the top down, so that an island knows who has left it before it admits anyone.
  std::vector<Move> moves;
  std::vector<std::vector<std::size_t>> vacant(levels.size());
  for (std::size_t level = levels.size() - 1; level > 0; --level) {
    std::vector<std::size_t> residents = best_of(levels[level], levels[level].size());
    std::erase_if(residents, [&](std::size_t i) { return std::ranges::count(vacant[level], i); });

    // An applicant takes a vacant slot, or else that of the worst resident if it is better.
    for (const Applicant& applicant : applicants[level]) {
      std::vector<std::size_t>& slots = vacant[level].empty() ? residents : vacant[level];
      if (slots.empty()) break;
      const bool is_better = applicant.key < ScoreOrder::key(levels[level][slots.back()]);
      if (&slots == &residents && !is_better) break;
      moves.push_back({applicant.slot, {level, slots.back()}});
      slots.pop_back();
      vacant[applicant.slot.island].push_back(applicant.slot.index);
    }
    if (residents.empty()) continue;
    for (const std::size_t slot : vacant[level]) {
      moves.push_back(
          {IslandSlot{level, residents[random.below(residents.size())]}, {level, slot}});
    }
  }
  for (const std::size_t slot : vacant[0]) moves.push_back({.to = {0, slot}});
  return moves;
}

void HfcThreshold::declare(Settings& settings, const IslandSizes& sizes) {
  declare_migrants(settings, migrants, sizes, "The most individuals that leave an island at once");
  settings.add("update_every", update_every, between(1, 1e9),
               "Migrations between updates of the admission thresholds");
}

}  // namespace evoterra
