#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <utility>

#include "evoterra/framework/collection.hpp"
#include "evoterra/framework/operators.hpp"
#include "evoterra/framework/turn.hpp"

namespace evoterra {

inline constexpr double max_population = 1'000'000;

/// An algorithm makes an island, and from one island the next, with every individual scored. It
/// keeps nothing outside the island. Its `founders` also supply the newcomers of a migration.
///
/// It may add to the results, by a name `collection` and by `collect(scores, maximize)`, which
/// makes a Collection from the last scores of all islands. With `adds_migrants` true, migrants join
/// its population, and replace nobody.
template <class A, class Genome>
concept AlgorithmOn = requires(const A& algorithm, const Island<Genome>& now, Turn<Genome>& turn) {
  { algorithm.start(turn) } -> std::same_as<Island<Genome>>;
  { algorithm.step(now, turn) } -> std::same_as<Island<Genome>>;
  { algorithm.population } -> std::convertible_to<std::size_t>;
  { algorithm.founders.initialization } -> std::convertible_to<Initialization<Genome>>;
};

template <class Genome>
struct Engine;

/// Any algorithm on one type of genome.
template <class Genome>
struct Algorithm {
  Algorithm() = default;

  template <AlgorithmOn<Genome> A>
  Algorithm(const A& algorithm)
      : start(std::bind_front(&A::start, algorithm)),
        step(std::bind_front(&A::step, algorithm)),
        newcomer(algorithm.founders.initialization),
        population(algorithm.population) {
    if constexpr (requires { A::collection; }) {
      collection = A::collection;
      collect = std::bind_front(&A::collect, algorithm);
    }
    if constexpr (requires { A::adds_migrants; }) adds_migrants = A::adds_migrants;
    breeds_ = requires { algorithm.breeding; };
  }

  std::function<Island<Genome>(Turn<Genome>&)> start;
  std::function<Island<Genome>(const Island<Genome>&, Turn<Genome>&)> step;
  Initialization<Genome> newcomer;
  std::size_t population = 0;
  std::string_view collection;
  std::function<Collection(std::span<const Score>, bool maximize)> collect;
  bool adds_migrants = false;

 private:
  friend struct Engine<Genome>;

  bool breeds_ = false;  ///< Only then is a spent population of use to it.
};

namespace detail {

/// Moves the individuals at `indexes` out of `pool`.
template <class Genome>
Population<Genome> survivors(Population<Genome>& pool, std::span<const std::size_t> indexes) {
  Population<Genome> kept;
  kept.reserve(indexes.size());
  for (const std::size_t i : indexes) kept.push_back(std::move(pool[i]));
  return kept;
}

}  // namespace detail

namespace roles {
template <class Space>
inline constexpr Role<Algorithm<typename Space::Genome>, Space> algorithm{"algorithm", Space::name};
}

}  // namespace evoterra
