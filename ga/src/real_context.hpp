#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include "evoterra/framework/operators/initializer.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::ga {

/// A StepContext for an algorithm on real vectors, which may stand for genomes of another type.
struct RealContext {
  using Body = std::function<void(std::size_t, Random&)>;
  using Scoring = std::function<void(Population<RealVector>&)>;

  template <class Genome>
  static RealContext of(StepContext<Genome>& context, Scoring scoring) {
    return {[&context](Purpose purpose) { return context.random(purpose); },
            [&context](Purpose purpose, std::size_t count, const Body& body) {
              context.for_each(purpose, count, body);
            },
            std::move(scoring), context.noisy(), context.share_spent()};
  }

  static RealContext of(StepContext<RealVector>& context) {
    return of(context, [&context](Population<RealVector>& all) { context.score(all); });
  }

  /// A scored population, as `founders` would make it.
  Population<RealVector> initial(const PopulationInitializer<RealVector>& founders,
                                 std::size_t size) const {
    const std::vector<RealVector>& seeds = founders.seed_genomes;
    Population<RealVector> population(size);
    for_each("initialization", size, [&](std::size_t i, Random& stream) {
      population[i].genome = i < seeds.size() ? seeds[i] : founders.initialization(stream);
    });
    score(population);
    return population;
  }

  std::function<Random(Purpose)> random;
  std::function<void(Purpose, std::size_t, const Body&)> for_each;
  Scoring score;  ///< It may change a genome that it scores.
  bool noisy = false;
  double share_spent = 0;
  /// The genes that are rounded to whole numbers, in rising order.
  std::span<const std::size_t> whole;
};

}  // namespace evoterra::ga
