// What the algorithms for several objectives report.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "evoterra/framework/algorithms/collection.hpp"
#include "evoterra/framework/population.hpp"

namespace evoterra {

class Settings;

namespace detail {

/// Gives points of a minimised problem's true front. It is empty if that is not known.
using TrueFront = std::function<std::vector<std::vector<double>>()>;

/// For a problem, while its settings are read.
void state_true_front(Settings& settings, TrueFront front);

/// Reads `reference`, refuses a problem without objectives, and returns what the problem stated.
TrueFront declare_objectives(Settings& settings, std::vector<double>& reference,
                             std::string_view algorithm);

/// One individual for each point of the first front, with the front's measures.
Collection collect_front(std::span<const Score> scores, std::vector<double> reference,
                         bool maximize, const TrueFront& true_front = {});

/// The hypervolume, at a small share of a generation's cost. Empty without a reference.
std::vector<Metric> hypervolume_metrics(std::span<const Score* const> scores,
                                        std::vector<double> reference, bool maximize);

template <class Genome>
std::vector<Metric> hypervolume_metrics(const Population<Genome>& population,
                                        const std::vector<double>& reference, bool maximize) {
  std::vector<const Score*> scores;
  scores.reserve(population.size());
  for (const Individual<Genome>& one : population) scores.push_back(&one.score);
  return hypervolume_metrics(std::span<const Score* const>(scores), reference, maximize);
}

}  // namespace detail
}  // namespace evoterra
