// What `problem.fitness` names in a terrain_program problem: a way to rate a height map.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "evoterra/framework/detail/optional_members.hpp"
#include "evoterra/framework/score.hpp"
#include "evoterra/framework/settings/role.hpp"
#include "evoterra/terrain/detail/grid_copy.hpp"
#include "evoterra/terrain/grid.hpp"
#include "evoterra/terrain/likeness.hpp"

namespace evoterra::detail {

/// A terrain whose rows are all alike, or whose columns are. A built-in term may rate it as it is.
template <class Real>
struct RepeatedLine {
  terrain::GridSpan<Real> line;  ///< One row, or one column.
  std::size_t repeats = 1;
};

}  // namespace evoterra::detail

namespace evoterra::fitness {

struct Rating {
  double fitness = worst_fitness;
  std::vector<Metric> metrics;
};

/// What a term is told if it has `declare(settings, context)`. A term that holds others passes it
/// on.
struct TerrainContext : NoContext {
  std::optional<terrain::LandFigures> reference;  ///< Of `problem.reference`.
};

/// Holds any term that has
///
///     double rate(terrain::GridSpan<double> heights, terrain::Spacing) const;   // or a Rating
///
/// It is called from many threads at once, with finite heights only, and must give the same
/// heights the same rating. A term may add `artifacts(heights, spacing)`; both for `float`, which
/// saves a conversion; `worst()`, the Rating of heights that are not finite; and `zero_is_best()`,
/// true if no rating is below 0, so that a run may by default stop there.
class TerrainFitness {
 public:
  TerrainFitness() = default;

  template <class Term>
  requires requires(const Term& term) {
    term.rate(terrain::GridSpan<double>{}, terrain::Spacing{});
  }
  TerrainFitness(const Term& term) : calls_{calls_of<double>(term), calls_of<float>(term)} {
    namespace members = evoterra::detail::members;
    zero_is_best_ = false;
    finder_.value<members::worst>(term, worst_);
    finder_.flag<members::zero_is_best>(term, zero_is_best_);
    if constexpr (members::Callable<members::artifacts, const Term, terrain::GridSpan<double>,
                                    terrain::Spacing>) {
      finder_.note<members::artifacts>();
    } else if constexpr (!members::Callable<members::artifacts, const Term,
                                            terrain::GridSpan<float>, terrain::Spacing>) {
      members::refuse_function<members::artifacts, Term>();
    }
  }

  void declare(Settings& settings) const {
    evoterra::detail::list_members(settings, finder_.found);
  }

  template <class Real>
  Rating rate(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    return std::get<Calls<Real>>(calls_).rate(heights, spacing);
  }

  template <class Real>
  std::vector<Artifact> artifacts(terrain::GridSpan<Real> heights, terrain::Spacing spacing) const {
    return std::get<Calls<Real>>(calls_).artifacts(heights, spacing);
  }

  const Rating& worst() const { return worst_; }
  bool zero_is_best() const { return zero_is_best_; }

 private:
  friend struct Criteria;

  template <class Real>
  struct Calls {
    std::function<Rating(terrain::GridSpan<Real>, terrain::Spacing)> rate;
    std::function<std::vector<Artifact>(terrain::GridSpan<Real>, terrain::Spacing)> artifacts;
    std::function<Rating(evoterra::detail::RepeatedLine<Real>, terrain::Spacing)> rate_line;
  };

  template <class Real, class Term>
  static Calls<Real> calls_of(const Term& term) {
    using Wide = terrain::GridSpan<double>;
    const auto rate = [term](auto heights, auto spacing) {
      if constexpr (requires { term.rate(heights, spacing); }) {
        return Rating{term.rate(heights, spacing)};
      } else {
        return Rating{term.rate(Wide(terrain::detail::copy_of(heights)), spacing)};
      }
    };
    const auto artifacts = [=]([[maybe_unused]] auto heights,
                               [[maybe_unused]] auto spacing) -> std::vector<Artifact> {
      if constexpr (requires { term.artifacts(heights, spacing); }) {
        return term.artifacts(heights, spacing);
      } else if constexpr (requires { term.artifacts(Wide{}, spacing); }) {
        return term.artifacts(Wide(terrain::detail::copy_of(heights)), spacing);
      }
      return {};
    };
    Calls<Real> calls{rate, artifacts, {}};
    using Line = evoterra::detail::RepeatedLine<Real>;
    if constexpr (requires { term.rate_repeated_line(Line{}, terrain::Spacing{}); }) {
      calls.rate_line = [term](Line line, terrain::Spacing spacing) {
        return term.rate_repeated_line(line, spacing);
      };
    }
    return calls;
  }

  std::tuple<Calls<double>, Calls<float>> calls_;
  evoterra::detail::members::Finder finder_;
  Rating worst_;
  bool zero_is_best_ = true;  ///< An empty one stands for the default when settings are listed.
};

}  // namespace evoterra::fitness

namespace evoterra::roles {
inline constexpr Role<fitness::TerrainFitness, fitness::TerrainContext> terrain_fitness{
    "terrain_fitness"};
}
