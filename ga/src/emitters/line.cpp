#include <cmath>

#include "emitters/emitters.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

/// Iso+LineDD: a step along the line to another elite, and a small one in any direction
/// (Vassiliades and Mouret, Discovering the Elite Hypervolume by Leveraging Interspecies
/// Correlation).
struct LineVariation {
  RealSpace space;
  double sigma = 0.01;
  double line_sigma = 0.2;

  void operator()(RealVector& child, const RealVector& mate, Random& random) const {
    const double along = line_sigma * random.normal();
    for (std::size_t i = 0; i < child.size(); ++i) {
      const double step = sigma * (space.range(i)[1] - space.range(i)[0]) * random.normal();
      if (std::abs(child[i]) < space.frozen_below) continue;
      child[i] = valid_gene(space, i, child[i] + step + along * (mate[i] - child[i]), child[i]);
    }
  }
};

}  // namespace

RealEmitter line_emitter(Settings& settings, const RealSpace& space) {
  LineVariation line{space};
  settings.add("sigma", line.sigma, between(0, 1e6),
               "The standard deviation of each gene's step, as a share of its range");
  settings.add("line_sigma", line.line_sigma, between(0, 1e6),
               "That of the step along the line to another elite, as a share of their distance");
  return {.complete = [line](MapElites<RealVector> map_elites, Settings& algorithm) {
    evoterra::detail::declare_window(algorithm, map_elites.window, false);
    map_elites.breeding.crossover = line;
    return evoterra::detail::incremental(map_elites);
  }};
}

}  // namespace evoterra::ga
