#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include "evoterra/framework/random.hpp"
#include "evoterra/framework/role.hpp"
#include "evoterra/framework/score.hpp"

namespace evoterra {

class Settings;

/// Draws the index of a parent. It may be called from many threads at once.
using Chooser = std::function<std::size_t(Random&)>;

/// Picks the best of `size` individuals drawn with replacement.
struct Tournament {
  int size = 7;

  std::size_t operator()(std::span<const Score> scores, Random& random) const {
    std::size_t best = random.below(scores.size());
    for (int drawn = 1; drawn < size; ++drawn) {
      const std::size_t rival = random.below(scores.size());
      if (scores[rival] < scores[best]) best = rival;
    }
    return best;
  }

  void declare(Settings& settings);
};

/// Picks with a chance in proportion to the distance from the worst finite score. Where that
/// leaves nobody a chance, the finite scores are equally likely.
struct Roulette {
  static Chooser among(std::span<const Score> scores);
};

/// Any selection: one that is called like Tournament, or one that prepares a Chooser once for a
/// population, like Roulette.
class Selection {
 public:
  Selection() : Selection(Tournament{}) {}

  template <class Method>
  Selection(Method method)
      : among_([method = std::move(method)](std::span<const Score> scores) -> Chooser {
          if constexpr (requires { method.among(scores); }) {
            return method.among(scores);
          } else {
            return [&method, scores](Random& random) { return method(scores, random); };
          }
        }) {}

  /// The chooser refers to `scores` and to this selection, which must outlive it.
  Chooser among(std::span<const Score> scores) const { return among_(scores); }

 private:
  std::function<Chooser(std::span<const Score>)> among_;
};

namespace roles {
inline constexpr Role<Selection> selection{"selection"};
}

}  // namespace evoterra
