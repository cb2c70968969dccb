#include "evoterra/ga/crossover.hpp"

#include <algorithm>
#include <cmath>

#include "power.hpp"

namespace evoterra::ga {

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

double SimulatedBinaryCrossover::blend(std::size_t gene, double a, double b, Random& random) const {
  if (a == b) return a;
  const double middle = a / 2 + b / 2;
  const double half_gap = std::abs(a / 2 - b / 2);
  const bool upper = random.chance(0.5);

  // Twice the probability of the spreads that stay within the bound on the child's side.
  double reach = 2;
  if (space.bounded) {
    const double room = std::abs(space.range(gene)[upper ? 1 : 0] - middle);
    reach -= power(room / half_gap, -(eta + 1));
  }
  const double draw = random.uniform() * reach;
  const double spread = power(draw <= 1 ? draw : 1 / (2 - draw), 1 / (eta + 1));
  return space.confined(gene, middle + (upper ? spread : -spread) * half_gap);
}

void SimulatedBinaryCrossover::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  settings.add("eta", eta, between(0, 1e6), "The higher, the nearer a gene stays to a parent's");
  settings.add("gene_probability", gene_probability, between(0, 1),
               "The chance that a gene is blended");
}

}  // namespace evoterra::ga
