#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/artifact.hpp"
#include "evoterra/framework/detail/model.hpp"
#include "evoterra/framework/problem.hpp"
#include "evoterra/framework/settings/score_shape.hpp"

namespace evoterra::detail {

/// What the results hold of a genome. All but the first two functions may be empty.
template <class Genome>
struct GenomeOutput {
  std::vector<Metric> all_metrics(const Individual<Genome>& one) const {
    std::vector<Metric> all = metrics ? metrics(one.genome) : std::vector<Metric>();
    all.insert(all.end(), one.score.metrics.begin(), one.score.metrics.end());
    return all;
  }

  template <class Format>
  void use_text_of(const std::shared_ptr<Format>& format) {
    text = [format](const Genome& genome) { return format->text(genome); };
    parse = [format](std::string_view line) { return format->parse(line); };
  }

  std::function<std::string(const Genome&)> text;
  std::function<Genome(std::string_view)> parse;
  std::function<std::vector<Metric>(const Genome&)> metrics;
  std::function<std::vector<Artifact>(const Genome&)> artifacts;
  /// The problem's last word on what a run found, such as which member of a front is the best.
  std::function<void(Outcome&, const Progress&)> revise;
  std::function<std::string(const Genome& best, std::span<const Genome> front)> stored_models;
};

/// A problem that does not say, and whose fitness is a bare number, has nothing else.
template <class Genome, class P>
std::optional<ScoreShape> presumed_shape() {
  constexpr bool is_bare_number = requires(const P& one) { double{one.fitness(Genome{}, Seeds{})}; }
  || requires(const P& one) { double{one.fitness(Genome{})}; };
  if (is_bare_number && !TakesBatches<P, Genome>) return ScoreShape{};
  return std::nullopt;
}

/// All that a registered problem and its space offer, with the problem's type hidden.
template <class Space>
struct ProblemDefinition {
  using Genome = typename Space::Genome;

  /// For `context_of`, see Scorer.
  template <class P, class ContextOf>
  ProblemDefinition(const std::shared_ptr<P>& problem, const Space& genomes, ContextOf context_of)
      : space(genomes) {
    members::Finder of_space;
    of_space.value<members::defaults>(space, defaults[0]);
    of_space.value<members::other_genome>(space, other_genome);
    output.use_text_of(std::make_shared<const Space>(space));

    members::Finder finder;
    scorer = Scorer<Genome>(problem, finder, context_of);
    finder.value<members::defaults>(*problem, defaults[1]);
    finder.function<members::prepare>(problem, prepare);
    // A problem that takes several types of genome may have these for only one of them.
    constexpr bool has_one_genome = requires { typename P::Genome; };
    finder.function<members::metrics, has_one_genome>(problem, output.metrics);
    finder.function<members::artifacts, has_one_genome>(problem, output.artifacts);
    if constexpr (requires(Outcome & outcome) { problem->revise_outcome(outcome, Progress{}); }) {
      output.revise = std::bind_front(&P::revise_outcome, problem);
    }
    if constexpr (requires(Genome one) { problem->stored_models(one, std::span(&one, 1)); }) {
      output.stored_models = [problem](const Genome& best, std::span<const Genome> front) {
        return problem->stored_models(best, front);
      };
    }

    std::function<void(const ScoreShape&)> provide = [](const ScoreShape& /*needed*/) {};
    finder.function<members::provide_scores>(problem, provide);
    std::optional<ScoreShape> presumed = presumed_shape<Genome, P>();
    finder.value<members::score_shape>(*problem, presumed);
    score_shape = [problem, provide, presumed](const ScoreShape& needed) mutable {
      provide(needed);
      members::Finder().value<members::score_shape>(*problem, presumed);
      return presumed;
    };
    found = std::move(finder.found);
  }

  Space space;
  Scorer<Genome> scorer;
  GenomeOutput<Genome> output;
  std::array<std::string, 2> defaults;  ///< The space's, and then the problem's.
  std::string other_genome;
  std::function<void()> prepare;
  ScoreShapeRequest score_shape;
  std::vector<std::string> found;  ///< The optional members that the problem has.
};

}  // namespace evoterra::detail
