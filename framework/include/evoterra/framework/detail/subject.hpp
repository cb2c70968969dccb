// Lets an operator take many genomes in one call, so that it can fill the lanes of a vector
// instruction with genes from all of them.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

#include "evoterra/framework/random.hpp"

namespace evoterra::detail {

/// The arguments of one call of an operator. A mutation's has no mate.
template <class Genome>
struct Subject {
  Genome* genome;
  const Genome* mate;
  Random* random;
};

inline constexpr std::size_t most_subjects = 32;

/// At most `most_subjects`, each with a stream of its own.
template <class Genome>
using Subjects = std::span<const Subject<Genome>>;

/// An inherited `apply_to_all` does not count, since it would pass over the heir's own call.
template <class Operator, class Genome>
concept TakesSubjects =
    std::is_same_v<decltype(&Operator::apply_to_all), void (Operator::*)(Subjects<Genome>) const>;

/// Calls the operator in a std::function for all subjects at once. False if the function has since
/// been given another operator.
template <class Function, class Genome>
using AtOnce = bool (*)(const Function&, Subjects<Genome>);

/// Null for an operator that has no such call. One that has must not throw.
template <class Operator, class Function, class Genome>
AtOnce<Function, Genome> at_once_for() {
  if constexpr (TakesSubjects<Operator, Genome>) {
    return [](const Function& function, Subjects<Genome> subjects) {
      const auto* held = function.template target<Operator>();
      if (held != nullptr) held->apply_to_all(subjects);
      return held != nullptr;
    };
  } else {
    return nullptr;
  }
}

}  // namespace evoterra::detail
