// The algorithm "auto", which stands for others.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "evoterra/framework/algorithm.hpp"

namespace evoterra {

/// What "auto" knows of a problem with one objective, besides its genomes.
struct Workload {
  std::optional<double> evaluations;  ///< For each island, if the run stops by them.
  bool constrained = false;
};

/// The JSON of the algorithm that suits a workload, or an empty text for the problem's default.
template <class Space>
using Recommendation = std::string (*)(const Space&, const Workload&);

namespace detail {

/// The kinds of problems, each with an algorithm of its own. The first serves where nothing tells.
enum ProblemKind : std::size_t { as_stated, constrained, two_objectives, more_objectives };

/// Reads the settings of "auto". For each kind that the problem may prove to be of, calls
/// `read(kind, key, help)` to read the part that was chosen, and lists its type.
std::array<std::string, 4> declare_choices(
    Settings& settings, const std::function<std::string(const Workload&)>& recommend,
    const std::function<void(ProblemKind, std::string_view, std::string_view)>& read);

/// Empty for a score that says nothing, since its evaluation failed.
std::optional<ProblemKind> kind_shown_by(const Score& score);

/// For a problem that tells its objectives and constraints only by its scores. The first algorithm
/// runs until they call for another, which then starts.
template <class Genome>
class LateChoice {
 public:
  explicit LateChoice(std::array<Algorithm<Genome>, 4> choices) : choices_(std::move(choices)) {}

  const Algorithm<Genome>& acting(const Island<Genome>& island) const {
    return choices_.at(kind_in(island));
  }

  Island<Genome> start(StepContext<Genome>& context) const {
    return reviewed(choices_[as_stated].start(context), context);
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    const std::size_t kind = kind_in(now);
    if (kind == as_stated) return reviewed(choices_[as_stated].step(now, context), context);
    Island<Genome> own = now;
    own.memory.erase(key);
    return marked(choices_.at(kind).step(own, context), kind);
  }

 private:
  static constexpr const char* key = "auto";

  static std::size_t kind_in(const Island<Genome>& island) {
    const auto found = island.memory.find(key);
    return found == island.memory.end() ? 0 : static_cast<std::size_t>(found->second.at(0));
  }

  static Island<Genome> marked(Island<Genome> island, std::size_t kind) {
    island.memory[key] = {static_cast<double>(kind)};
    return island;
  }

  Island<Genome> reviewed(Island<Genome> island, StepContext<Genome>& context) const {
    std::optional<ProblemKind> kind;
    for (std::size_t i = 0; i < island.population.size() && !kind; ++i) {
      kind = kind_shown_by(island.population[i].score);
    }
    if (kind.value_or(as_stated) == as_stated || !choices_[*kind].start) return island;

    // The best so far joins the new population, as a migrant would.
    Island<Genome> next = choices_[*kind].start(context);
    auto& best = island.population[best_of(scores_of(island.population), 1)[0]];
    auto& worst = next.population.at(worst_of(scores_of(next.population), 1).at(0));
    if (best.score < worst.score) worst = std::move(best);
    return marked(std::move(next), *kind);
  }

  std::array<Algorithm<Genome>, 4> choices_;
};

template <class Space, class Genome = typename Space::Genome>
Algorithm<Genome> automatic(Recommendation<Space> recommend, Settings& settings,
                            const Space& space) {
  std::array<Algorithm<Genome>, 4> choices;
  const std::array<std::string, 4> types = declare_choices(
      settings,
      [&](const Workload& workload) { return recommend ? recommend(space, workload) : ""; },
      [&](ProblemKind kind, std::string_view key, std::string_view help) {
        choices[kind] = settings.part(roles::algorithm<Space>, key, "", help, space);
      });
  for (std::size_t kind = 0; kind < types.size(); ++kind) choices[kind].traits.chosen = types[kind];
  if (types[two_objectives].empty()) return choices[as_stated];

  const auto late = std::make_shared<const LateChoice<Genome>>(choices);
  Algorithm<Genome> algorithm = choices[as_stated];
  algorithm.start = [late](StepContext<Genome>& context) { return late->start(context); };
  algorithm.step = [late](const Island<Genome>& now, StepContext<Genome>& context) {
    return late->step(now, context);
  };
  algorithm.traits = {};
  algorithm.traits.acting = [late](const Island<Genome>& island) { return &late->acting(island); };
  algorithm.generation_metrics = [late](const Island<Genome>& island, bool maximize) {
    const auto& metrics = late->acting(island).generation_metrics;
    return metrics ? metrics(island, maximize) : std::vector<Metric>();
  };
  return algorithm;
}

}  // namespace detail
}  // namespace evoterra
