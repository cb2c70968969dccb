#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "evoterra/framework/algorithms/collection.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/operators.hpp"
#include "evoterra/framework/step_context.hpp"

namespace evoterra {

inline constexpr double max_population = 1'000'000;

/// An algorithm makes an island, and from one island the next, with every individual scored. It
/// keeps nothing outside the island, whose `memory` holds any state of its own. It may also have
///
///     std::size_t population;                     // Migration settings are checked against it.
///     PopulationInitializer<Genome> initializer;  // Or `founders`. Makes the random immigrants.
///     bool adds_migrants;                         // Migrants join, and replace nobody.
///     std::string_view collection;                // Names a table of the results, and
///     Collection collect(scores, bool maximize);  // this picks its rows from the last scores.
///     std::vector<Metric> generation_metrics(island, bool maximize);  // Columns of its history.
template <class A, class Genome>
concept AlgorithmOn = requires(const A& algorithm, const Island<Genome>& now,
                               StepContext<Genome>& context) {
  { algorithm.start(context) } -> std::same_as<Island<Genome>>;
  { algorithm.step(now, context) } -> std::same_as<Island<Genome>>;
};

template <class Genome>
struct Algorithm;

namespace detail {

/// What the engine knows of an algorithm beyond its public members.
template <class Genome>
struct AlgorithmTraits {
  std::vector<std::string> members;
  bool reuses_populations = false;
  /// See incremental_map_elites.hpp.
  std::function<Island<Genome>(const Island<Genome>&, StepContext<Genome>&)> incremental_step;
  std::string chosen;  ///< Its type, if "auto" chose it.
  /// Of "auto", if it chooses during the run: the algorithm that made an island.
  std::function<const Algorithm<Genome>*(const Island<Genome>&)> acting;
};

/// Moves the individuals at `indexes` out of `pool`.
template <class Genome>
Population<Genome> survivors(Population<Genome>& pool, std::span<const std::size_t> indexes) {
  Population<Genome> kept;
  kept.reserve(indexes.size());
  for (const std::size_t i : indexes) kept.push_back(std::move(pool[i]));
  return kept;
}

}  // namespace detail

/// Any algorithm on one type of genome.
template <class Genome>
struct Algorithm {
  Algorithm() = default;

  template <class A>
  requires(!std::is_base_of_v<Algorithm, A> && detail::members::named<detail::members::step, A>())
      Algorithm(const A& algorithm)
      : start(std::bind_front(&A::start, algorithm)), step(std::bind_front(&A::step, algorithm)) {
    static_assert(AlgorithmOn<A, Genome>,
                  "write `Island<Genome> start(StepContext<Genome>&) const` and "
                  "`Island<Genome> step(const Island<Genome>&, StepContext<Genome>&) const`");
    namespace members = detail::members;
    members::Finder finder;
    finder.value<members::population>(algorithm, population);
    find_initializer<members::initializer>(algorithm, finder);
    find_initializer<members::founders>(algorithm, finder);
    finder.flag<members::adds_migrants>(algorithm, adds_migrants);
    constexpr bool collects =
        members::Returns<members::collect, const A, Collection, std::span<const Score>, bool>;
    if constexpr (members::Gives<members::collection, const A, std::string_view>) {
      members::collect::require<collects>();
      finder.value<members::collection>(algorithm, collection);
      finder.function<members::collect>(std::make_shared<const A>(algorithm), collect);
    } else {
      members::collection::require<!collects>();
    }
    if constexpr (members::named<members::generation_metrics, A>()) {
      finder.function<members::generation_metrics>(std::make_shared<const A>(algorithm),
                                                   generation_metrics);
    }
    traits = {std::move(finder.found), members::named<members::breeding, A>()};
  }

  void declare(Settings& settings) const { detail::list_members(settings, traits.members); }

  std::function<Island<Genome>(StepContext<Genome>&)> start;
  std::function<Island<Genome>(const Island<Genome>&, StepContext<Genome>&)> step;
  Initialization<Genome> newcomer;  ///< Without one, the island gets no random immigrants.
  std::size_t population = 0;       ///< 0 if the algorithm does not say.
  std::string collection;
  std::function<Collection(std::span<const Score>, bool maximize)> collect;
  bool adds_migrants = false;
  std::function<std::vector<Metric>(const Island<Genome>&, bool maximize)> generation_metrics;
  detail::AlgorithmTraits<Genome> traits;

 private:
  template <class Member, class A>
  void find_initializer(const A& algorithm, detail::members::Finder& finder) {
    if constexpr (requires { newcomer = Member::read(algorithm).initialization; }) {
      newcomer = Member::read(algorithm).initialization;
      finder.note<Member>();
    } else if constexpr (requires { newcomer = Member::read(algorithm); }) {
      newcomer = Member::read(algorithm);
      finder.note<Member>();
    }
  }
};

namespace roles {
template <class Space>
inline constexpr Role<Algorithm<typename Space::Genome>, Space> algorithm{"algorithm", Space::name};
}

}  // namespace evoterra
