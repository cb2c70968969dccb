// Several instances of CMA-ES, each of which climbs towards the cells where it improves the archive
// most (Fontaine and Nikolaidis, Covariance Matrix Adaptation MAP-Annealing).
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <utility>

#include "cma_es/distribution.hpp"
#include "cma_es/normals.hpp"
#include "cma_es/placement.hpp"
#include "emitters/emitters.hpp"
#include "emitters/thresholds.hpp"
#include "evoterra/ga/cma_es.hpp"

namespace evoterra::ga {
namespace {

using evoterra::detail::EliteTree;

constexpr std::size_t least_batch = 4;

/// One instance of CMA-ES. Without a mean it has yet to start, or to start again.
struct CmaInstance {
  Distribution distribution;
  std::vector<double> mean;

  static auto fields(auto& self) { return std::tie(self.distribution, self.mean); }
};

struct CmaMaeState {
  std::vector<CmaInstance> instances;
  Thresholds thresholds;

  static auto fields(auto& self) { return std::tie(self.instances, self.thresholds); }
};

struct CmaMae {
  CmaEs each;  ///< The space, the batch and the first step size of an instance.
  double learning_rate = 0.01;
  MapElites<RealVector> map_elites;

  /// The archive is in the tree, or else in the population, as after a checkpoint or a migration.
  Island<RealVector> step(const Island<RealVector>& now, StepContext<RealVector>& context) const {
    auto archive = now.memory.get<EliteTree>();
    Population<RealVector> changes;
    if (archive.size() == 0) {
      changes = now.population;
      context.score(changes);
      changes = admit(map_elites.niches, std::move(changes), archive);
    }
    auto state = archive.emitter().get<CmaMaeState>();
    state.instances.resize(std::max<std::size_t>(map_elites.population / each.population, 1));

    Population<RealVector> samples(map_elites.population);
    std::vector<Offset> offsets(samples.size());
    std::vector<std::vector<double>> drawn(state.instances.size());
    context.for_each("sampling", state.instances.size(), [&](std::size_t k, Random& random) {
      CmaInstance& instance = state.instances[k];
      if (instance.mean.empty()) instance = begun_at(origin(k, archive, changes, random));
      const std::size_t first = first_of(k, state);
      const std::size_t count = first_of(k + 1, state) - first;
      const std::size_t length = each.space.length;
      drawn[k].resize(count * length);
      fill_with_normals(drawn[k], random);
      instance.distribution.shape(drawn[k]);
      const Placement placement = placement_of(instance);
      for (std::size_t i = 0; i < count; ++i) {
        offsets[first + i].values = std::span(drawn[k]).subspan(i * length, length);
        placement.place(offsets[first + i].values, samples[first + i].genome);
      }
    });
    if (context.generation() == 0) {
      const std::vector<RealVector>& seeds = map_elites.founders.seed_genomes;
      for (std::size_t i = 0; i < seeds.size(); ++i) {
        samples[i].genome = seeds[i];
        std::ranges::fill(offsets[i].values, 0);
        offsets[i].foreign = true;
      }
    }
    context.score(samples);

    const std::vector<ScoreOrder::Key> keys = ranking_keys(samples, state.thresholds, context);
    context.for_each("adaptation", state.instances.size(), [&](std::size_t k, Random& /*unused*/) {
      const std::size_t first = first_of(k, state);
      const std::size_t count = first_of(k + 1, state) - first;
      adapt(state.instances[k], std::span(keys).subspan(first, count),
            std::span(offsets).subspan(first, count));
    });

    if (archive.size() == 0) changes.clear();
    for (auto& elite : admit(map_elites.niches, std::move(samples), archive)) {
      changes.push_back(std::move(elite));
    }
    archive.set_emitter(std::move(state));
    Island<RealVector> next{std::move(changes), std::move(archive)};
    if (context.noisy()) evoterra::detail::expand(next);  // So that every elite is scored again.
    return next;
  }

 private:
  std::size_t first_of(std::size_t instance, const CmaMaeState& state) const {
    return instance * map_elites.population / state.instances.size();
  }

  /// Any elite. While there is none: at first a seed genome or the middle, and later a random one.
  RealVector origin(std::size_t instance, const EliteTree& archive,
                    const Population<RealVector>& last, Random& random) const {
    if (archive.size() > 0) {
      const void* elite = archive.at(random.below(archive.size()));
      return static_cast<const Individual<RealVector>*>(elite)->genome;
    }
    if (!last.empty()) return map_elites.founders.initialization(random);
    const std::vector<RealVector>& seeds = map_elites.founders.seed_genomes;
    if (!seeds.empty()) return seeds[instance % seeds.size()];
    const RealSpace& space = each.space;
    RealVector middle(space.length);
    for (std::size_t i = 0; i < middle.size(); ++i) {
      middle[i] = std::midpoint(space.range(i)[0], space.range(i)[1]);
    }
    return middle;
  }

  CmaInstance begun_at(const RealVector& genome) const {
    return {Distribution(genome.size(), std::min(each.sigma, widest())), mean_at(each, genome)};
  }

  /// Of a gene's range. Wider samples of a bounded gene would only be folded over each other.
  double widest() const {
    return each.space.bounded ? 0.25 : std::numeric_limits<double>::infinity();
  }

  Placement placement_of(const CmaInstance& instance) const {
    return {each, instance.mean, instance.distribution.sigma()};
  }

  /// Samples with a cell go by their improvement, and before the others, which go by violation.
  std::vector<ScoreOrder::Key> ranking_keys(const Population<RealVector>& samples,
                                            Thresholds& thresholds,
                                            const StepContext<RealVector>& context) const {
    std::vector<ScoreOrder::Key> keys;
    std::vector<Thresholds::Sample> placed;
    std::vector<std::size_t> places;
    for (const Individual<RealVector>& sample : samples) {
      if (const auto cell = evoterra::detail::cell_of(map_elites.niches, sample.score)) {
        placed.push_back({*cell, ScoreOrder::number(sample.score)});
        places.push_back(keys.size());
      }
      keys.push_back({ScoreOrder::key(sample.score).violation, worst_fitness});
    }
    const double baseline = *map_elites.niches.baseline;
    const std::vector<double> improvements =
        thresholds.anneal(placed, context.maximizes() ? -baseline : baseline, learning_rate);
    for (std::size_t i = 0; i < places.size(); ++i) keys[places[i]].fitness = -improvements[i];
    return keys;
  }

  void adapt(CmaInstance& instance, std::span<const ScoreOrder::Key> keys,
             std::span<const Offset> offsets) const {
    std::vector<std::size_t> order(keys.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order,
                             [&](std::size_t a, std::size_t b) { return keys[a] < keys[b]; });
    std::vector<Offset> ranked;
    ranked.reserve(order.size());
    for (const std::size_t i : order) ranked.push_back(offsets[i]);

    const Placement placement = placement_of(instance);
    // The paper's CMA-ES has no negative weights. With 100 genes, a factor serves three
    // generations.
    const std::vector<double> shift = instance.distribution.adapt(
        ranked, {.widest = widest(), .is_active = false, .patience = 0.6});
    bool is_finite = true;
    for (std::size_t i = 0; i < shift.size(); ++i) {
      instance.mean[i] += placement.unit(i) * shift[i];
      is_finite = is_finite && std::isfinite(instance.mean[i]);
    }
    if (!is_finite || instance.distribution.is_degenerate() ||
        is_level(keys[order.front()], keys[order.back()])) {
      instance = {};
    }
  }

  /// Whether the best and the worst of a batch differ by no more than rounding.
  bool is_level(const ScoreOrder::Key& best, const ScoreOrder::Key& worst) const {
    if (best.violation > 0) return worst.violation * (1 - 1e-14) <= best.violation;
    const double size = std::abs(*map_elites.niches.baseline) + std::abs(best.fitness);
    return worst.fitness - best.fitness <= 1e-14 * size || best == worst;
  }
};

Algorithm<RealVector> with_cma_mae(CmaMae cma, MapElites<RealVector> map_elites,
                                   Settings& settings) {
  settings.check(map_elites.niches.baseline.has_value(), "baseline",
                 "the emitter \"cma_mae\" needs one, at which each cell's threshold starts; give a "
                 "fitness that any genome worth keeping beats");
  settings.check(map_elites.population >= least_batch, "population",
                 fmt::format("must be at least {} for the emitter \"cma_mae\"", least_batch));
  settings.check(!settings.given("window"), "window",
                 "the emitter \"cma_mae\" learns from whole generations; leave the window out, or "
                 "try \"line\"");
  // Two triangular matrices for each instance, of the old state and the new; and the offsets.
  const auto genes = static_cast<double>(cma.each.space.length);
  const auto samples = static_cast<double>(map_elites.population);
  const double instances =
      std::max(1.0, std::floor(samples / static_cast<double>(cma.each.population)));
  evoterra::detail::algorithm_memory(settings).bytes =
      sizeof(double) * genes * (2 * instances * genes + samples);

  Algorithm<RealVector> algorithm = evoterra::detail::incremental(map_elites);
  cma.map_elites = std::move(map_elites);
  algorithm.traits.reuses_populations = false;
  algorithm.traits.incremental_step = std::bind_front(&CmaMae::step, cma);
  algorithm.step = [cma](const Island<RealVector>& now, StepContext<RealVector>& context) {
    Island<RealVector> next = cma.step(now, context);
    evoterra::detail::expand(next);
    return next;
  };
  algorithm.start = std::bind_front(algorithm.step, Island<RealVector>{});
  return algorithm;
}

}  // namespace

RealEmitter cma_mae_emitter(Settings& settings, const RealSpace& space) {
  CmaMae cma{{.space = space, .population = 36, .sigma = 0.05}};
  settings.check(space.length <= CmaEs::max_length, "type",
                 fmt::format("\"cma_mae\" takes genomes of up to {} genes, but this one has {}; "
                             "try \"line\"",
                             CmaEs::max_length, space.length));
  settings.check(space.frozen_below == 0, "type",
                 "\"cma_mae\" moves all genes together, and cannot leave small ones frozen as this "
                 "problem asks; turn that off, or try \"line\"");
  settings.add("batch", cma.each.population, between(least_batch, max_population),
               "Samples of one CMA-ES in a generation; there are as many as the population holds");
  settings.add("sigma", cma.each.sigma, between(1e-100, 1e6),
               "The first step size, as a share of each gene's range");
  settings.add("learning_rate", cma.learning_rate, between(0, 1),
               "How fast a cell's threshold follows its samples: 0 only optimises, 1 is CMA-ME");
  return {std::min(15 * cma.each.population, static_cast<std::size_t>(max_population)),
          std::bind_front(with_cma_mae, cma)};
}

}  // namespace evoterra::ga
