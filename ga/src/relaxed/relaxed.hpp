#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"
#include "real_context.hpp"
#include "relaxed/visits.hpp"

namespace evoterra::ga {

struct RelaxedState {
  std::vector<RealVector> reals;     ///< Of each individual, before they were rounded.
  std::vector<std::uint64_t> marks;  ///< See Visits.
  StrategyState inner;

  static auto fields(auto& self) { return std::tie(self.reals, self.marks, self.inner); }
};

/// Runs an algorithm for real vectors on integer or mixed genomes, which are those vectors rounded.
/// `OfReals` has the functions first_generation, next_generation and declare_strategy.
template <class Space, class OfReals>
class Relaxed {
 public:
  using Genome = typename Space::Genome;

  /// With `step_chance`, a new genome has one whole number moved, so that none can stall.
  Relaxed(OfReals of_reals, double step_chance)
      : of_reals_(std::move(of_reals)), step_chance_(step_chance) {}

  std::size_t population = 0;
  PopulationInitializer<Genome> founders;

  Island<Genome> start(StepContext<Genome>& context) const {
    Translation translation{*this, context};
    for (const Genome& seed : founders.seed_genomes) translation.reals_of(seed);
    return translation.island_of(first_generation(of_reals_, translation.real_context()));
  }

  Island<Genome> step(const Island<Genome>& now, StepContext<Genome>& context) const {
    Translation translation{*this, context, now.memory.template get<RelaxedState>()};
    Island<RealVector> before{{}, std::move(translation.state.inner)};
    for (std::size_t i = 0; i < now.population.size(); ++i) {
      const auto& [genome, score, scored_in] = now.population[i];
      std::vector<RealVector>& own = translation.state.reals;
      // A migrant may have taken the place.
      const bool is_own = i < own.size() && from_reals(space_, own[i]) == genome;
      before.population.push_back(
          {is_own ? std::move(own[i]) : translation.reals_of(genome), score, scored_in});
      if (translation.avoids_repeats()) translation.visits.add(before.population.back().genome);
    }
    if (!translation.is_exhausted()) {
      return translation.island_of(next_generation(of_reals_, before, translation.real_context()));
    }
    return translation.island_of(std::move(before));
  }

  static std::vector<Metric> generation_metrics(const Island<Genome>& island, bool maximize) {
    const evoterra::detail::NamedNumbers& numbers = island.memory;
    return OfReals::generation_metrics({Population<RealVector>(island.population.size()), numbers},
                                       maximize);
  }

  void declare(Settings& settings, const Space& space) {
    space_ = space;
    for (std::size_t i = 0; i < space.length; ++i) {
      const GeneRange& gene = genes_.emplace_back(space.gene(i));
      if (gene.is_discrete()) whole_.push_back(i);
      has_reals_ = has_reals_ || (!gene.is_discrete() && gene.lowest < gene.highest);
    }
    of_reals_.space = relaxed(space);
    declare_strategy(of_reals_, settings);
    population = of_reals_.population;
    founders.declare(settings, space, population);
    of_reals_.founders.initialization = [space, draw = founders.initialization](Random& random) {
      return to_reals(space, draw(random));
    };
    for (const Genome& seed : founders.seed_genomes) {
      of_reals_.founders.seed_genomes.push_back(to_reals(space, seed));
    }
  }

 private:
  /// Translates one generation.
  struct Translation {
    bool avoids_repeats() const {
      return !owner.has_reals_ && !owner.whole_.empty() && !context.noisy();
    }
    bool is_exhausted() const { return avoids_repeats() && visits.are_all_made(); }

    RealVector reals_of(const Genome& genome) {
      return given.emplace(to_reals(owner.space_, genome), genome).first->first;
    }

    Genome genome_of(const RealVector& reals) const {
      const auto found = given.find(reals);
      return found != given.end() ? found->second : from_reals(owner.space_, reals);
    }

    RealContext real_context() {
      RealContext real =
          RealContext::of(context, [this](Population<RealVector>& all) { score(all); });
      real.whole = owner.whole_;
      return real;
    }

    void score(Population<RealVector>& all) {
      Random random = context.random("whole numbers");
      Population<Genome> rounded;
      for (auto& [reals, known, scored_in] : all) {
        if (scored_in == Individual<Genome>::unscored && !owner.whole_.empty()) {
          if (is_exhausted()) break;
          if (context.generation() > 0 && random.chance(owner.step_chance_)) {
            step_one_gene(owner.genes_, owner.whole_, reals, random);
          }
          if (avoids_repeats()) visits.add_new(reals, owner.whole_, random);
        }
        rounded.push_back({genome_of(reals), known, scored_in});
      }
      context.score(rounded);
      for (std::size_t i = 0; i < rounded.size(); ++i) {
        all[i].score = std::move(rounded[i].score);
        all[i].scored_in = rounded[i].scored_in;
      }
      // No genome was left for these.
      for (std::size_t i = rounded.size(); i < all.size(); ++i) all[i] = all[0];
    }

    Island<Genome> island_of(Island<RealVector> next) {
      if (is_exhausted()) context.finish("exhausted");
      Island<Genome> island;
      state.reals.clear();
      for (auto& [reals, known, scored_in] : next.population) {
        island.population.push_back({genome_of(reals), std::move(known), scored_in});
        state.reals.push_back(std::move(reals));
      }
      evoterra::detail::NamedNumbers numbers = next.memory;
      state.inner = std::move(next.memory);
      island.memory = std::move(state);
      island.memory.merge(numbers);
      return island;
    }

    const Relaxed& owner;
    StepContext<Genome>& context;
    RelaxedState state{};
    Visits visits{owner.genes_, state.marks};
    /// Seed genomes and migrants, whose logarithmic genes would not come back to the last digit.
    std::map<RealVector, Genome> given{};
  };

  OfReals of_reals_;
  double step_chance_;
  Space space_;
  std::vector<GeneRange> genes_;
  std::vector<std::size_t> whole_;
  bool has_reals_ = false;
};

}  // namespace evoterra::ga
