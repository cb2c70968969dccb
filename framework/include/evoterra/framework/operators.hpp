// The operators on one type of genome. Each takes its random stream as an argument, and is called
// from many threads at once.
#pragma once

#include <concepts>
#include <functional>
#include <utility>

#include "evoterra/framework/detail/subject.hpp"
#include "evoterra/framework/random.hpp"
#include "evoterra/framework/settings.hpp"

namespace evoterra {

template <class Genome>
struct Breeding;

/// Makes a random genome.
template <class Genome>
using Initialization = std::function<Genome(Random&)>;

/// Turns a copy of one parent into its child with a mate. The default one is never applied.
template <class Genome>
struct Crossover {
  Crossover() = default;

  template <std::invocable<Genome&, const Genome&, Random&> Operator>
  Crossover(Operator crossover, double chance = 1)
      : apply(std::move(crossover)),
        probability(chance),
        at_once_(detail::at_once_for<Operator, decltype(apply), Genome>()) {}

  void declare(Settings& settings) {
    settings.add("probability", probability, between(0, 1), "The share of offspring made by it");
    if (!apply) probability = 0;
  }

  std::function<void(Genome& child, const Genome& mate, Random&)> apply;
  double probability = 0;

 private:
  friend struct Breeding<Genome>;

  void apply_to_all(detail::Subjects<Genome> subjects) const {
    if (at_once_ && at_once_(apply, subjects)) return;
    for (const auto& one : subjects) apply(*one.genome, *one.mate, *one.random);
  }

  detail::AtOnce<decltype(apply), Genome> at_once_ = nullptr;
};

/// Changes a genome. The default one is never applied.
///
/// An operator that learns from its effect also has `judge(before, after, helped)`, which may
/// change whatever in `after` has no bearing on its score. That costs a score from before.
template <class Genome>
struct Mutation {
  Mutation() = default;

  template <std::invocable<Genome&, Random&> Operator>
  Mutation(const Operator& mutation, double chance = 1)
      : apply(mutation),
        probability(chance),
        at_once_(detail::at_once_for<Operator, decltype(apply), Genome>()) {
    if constexpr (requires(Genome & genome) { mutation.judge(genome, genome, true); }) {
      judge = [mutation](const Genome& before, Genome& after, bool helped) {
        mutation.judge(before, after, helped);
      };
    }
  }

  void declare(Settings& settings) {
    settings.add("probability", probability, between(0, 1),
                 "The share of offspring it is tried on");
    if (!apply) probability = 0;
  }

  std::function<void(Genome&, Random&)> apply;
  std::function<void(const Genome& before, Genome& after, bool helped)> judge;
  double probability = 0;

 private:
  friend struct Breeding<Genome>;

  void apply_to_all(detail::Subjects<Genome> subjects) const {
    if (at_once_ && at_once_(apply, subjects)) return;
    for (const auto& one : subjects) apply(*one.genome, *one.random);
  }

  detail::AtOnce<decltype(apply), Genome> at_once_ = nullptr;
};

namespace roles {

template <class Space>
inline constexpr Role<Initialization<typename Space::Genome>, Space> initialization{
    "initialization", Space::name};

template <class Space>
inline constexpr Role<Crossover<typename Space::Genome>, Space> crossover{"crossover", Space::name};

template <class Space>
inline constexpr Role<Mutation<typename Space::Genome>, Space> mutation{"mutation", Space::name};

}  // namespace roles

}  // namespace evoterra
