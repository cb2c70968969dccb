#include "evoterra/ga/crossover.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "power.hpp"

namespace evoterra::ga {
namespace {

/// A gene of simulated binary crossover, which lies at `middle` + `side` times its spread.
struct Blend {
  std::size_t gene;
  double middle;
  double side;
};

/// Twice the probability of the spreads that stay within the bound on the child's side.
double reach_of(const Blend& blend, bool upper, const SimulatedBinaryCrossover& crossover) {
  if (!crossover.space.bounded) return 2;
  const double room = std::abs(crossover.space.range(blend.gene)[upper ? 1 : 0] - blend.middle);
  const double widest = room / std::abs(blend.side);
  // A power below 2^-56 would round away.
  if (std::logb(widest) * (crossover.eta + 1) >= 56) return 2;
  return 2 - power(widest, -(crossover.eta + 1));
}

/// The spreads are powers, which take most of the time; so they are taken four at once.
template <class Genome>
void blend_genes(const SimulatedBinaryCrossover& crossover, Genome& child, const Genome& mate,
                 Random& random) {
  std::array<Blend, Lanes().size()> blends{};
  Lanes bases{1, 1, 1, 1};
  std::size_t waiting = 0;
  const auto finish = [&] {
    const Lanes spreads = power(bases, 1 / (crossover.eta + 1));
    for (std::size_t lane = 0; lane < waiting; ++lane) {
      const Blend& blend = blends[lane];
      const double value = blend.middle + spreads[lane] * blend.side;
      detail::inherit(child, blend.gene, crossover.space.confined(blend.gene, value));
    }
    waiting = 0;
  };

  for (std::size_t i = 0; i < child.size(); ++i) {
    if (!random.chance(crossover.gene_probability)) continue;
    const double a = detail::gene(child, i);
    const double b = detail::gene(mate, i);
    if (a == b) {
      detail::inherit(child, i, a);
      continue;
    }
    // The side is drawn relative to the mate, so that twins end on opposite sides.
    const bool upper = random.chance(0.5) == (a < b);
    blends[waiting] = {i, a / 2 + b / 2, std::copysign(a / 2 - b / 2, upper ? 1.0 : -1.0)};
    const double draw = random.uniform() * reach_of(blends[waiting], upper, crossover);
    bases[waiting] = draw <= 1 ? draw : 1 / (2 - draw);
    if (++waiting == blends.size()) finish();
  }
  if (waiting > 0) finish();
}

}  // namespace

std::vector<std::size_t> MultipointCrossover::draw_cuts(std::size_t length, Random& random) const {
  // Floyd's sampling of different numbers from 1 to length - 1.
  std::vector<std::size_t> cuts;
  cuts.reserve(std::min(points, length) + 1);
  for (std::size_t last = length > points ? length - points : 1; last < length; ++last) {
    const std::size_t cut = 1 + random.below(last);
    const auto place = std::ranges::lower_bound(cuts, cut);
    if (place != cuts.end() && *place == cut) {
      cuts.push_back(last);
    } else {
      cuts.insert(place, cut);
    }
  }
  cuts.push_back(length);
  return cuts;
}

void UniformCrossover::declare(Settings& settings) {
  settings.add("gene_probability", gene_probability, between(0, 1),
               "The chance that a gene comes from the mate");
}

void SimulatedBinaryCrossover::operator()(RealVector& child, const RealVector& mate,
                                          Random& random) const {
  blend_genes(*this, child, mate, random);
}

void SimulatedBinaryCrossover::operator()(IndexedVector& child, const IndexedVector& mate,
                                          Random& random) const {
  blend_genes(*this, child, mate, random);
}

void SimulatedBinaryCrossover::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  settings.add("eta", eta, between(0, 1e6), "The higher, the nearer a gene stays to a parent's");
  settings.add("gene_probability", gene_probability, between(0, 1),
               "The chance that a gene is blended");
}

}  // namespace evoterra::ga
