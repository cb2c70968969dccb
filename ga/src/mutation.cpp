#include "evoterra/ga/mutation.hpp"

#include <algorithm>
#include <cmath>

#include "evoterra/framework/math.hpp"
#include "power.hpp"

namespace evoterra::ga {
namespace {

/// Calls `visit` for each gene with the given probability. Drawing the gaps between those genes
/// takes one number for each that is visited, not one for each that there is.
template <class Visit>
void for_some_genes(std::size_t length, std::optional<double> probability, Random& random,
                    const Visit& visit) {
  const auto count = static_cast<double>(length);
  const double miss = 1 - probability.value_or(1 / count);
  if (!(miss >= 0 && miss < 1)) return;
  const double log_miss = std::log(miss);
  const auto gap = [&]() -> double {
    if (miss == 0) return 0;
    const double draw = 1 - random.uniform();
    // The C library's logarithm is quicker, and serves wherever its last digits cannot matter.
    const double rough = std::log(draw) / log_miss;
    const double whole = std::floor(rough * (1 - 1e-10));
    if (whole == std::floor(rough * (1 + 1e-10))) return whole;
    return std::floor(math::log(draw) / math::log(miss));
  };
  double gene = gap();
  while (gene < count) {
    visit(static_cast<std::size_t>(gene));
    gene += 1 + gap();
  }
}

void declare_gene_probability(Settings& settings, std::optional<double>& probability) {
  settings.add("gene_probability", probability, between(0, 1),
               "The chance that a gene changes; null for one over the genome's length");
}

double polynomial_step(const RealMutation& mutation, std::size_t gene, double value,
                       Random& random) {
  const auto [lowest, highest] = mutation.space.range(gene);
  const double width = highest - lowest;
  const double draw = 2 * random.uniform();
  if (width == 0) return 0;
  const bool down = draw < 1;
  const double share = down ? draw : 2 - draw;

  // In a bounded space the distribution is cut off at the bound on the step's side.
  const double behind = down ? highest - value : value - lowest;
  const double cut = mutation.space.bounded ? power(behind / width, mutation.eta + 1) : 0;
  const double length = 1 - power(share + (1 - share) * cut, 1 / (mutation.eta + 1));
  return (down ? -length : length) * width;
}

void mutate_gene(const RealMutation& mutation, RealVector& genes, std::size_t i, double index,
                 Random& random) {
  if (std::abs(genes[i]) < mutation.space.frozen_below) return;
  const double step = mutation.step == Step::uniform ? mutation.scale * random.uniform(-1, 1)
                      : mutation.step == Step::normal
                          ? mutation.scale * random.normal()
                          : polynomial_step(mutation, i, genes[i], random);
  genes[i] = mutation.space.confined(i, genes[i] + index * step);
}

}  // namespace

void RealMutation::operator()(RealVector& genome, Random& random) const {
  for_some_genes(genome.size(), gene_probability, random,
                 [&](std::size_t i) { mutate_gene(*this, genome, i, 1, random); });
}

void RealMutation::declare(Settings& settings, const RealSpace& genomes) {
  space = genomes;
  declare_gene_probability(settings, gene_probability);
  if (step == Step::polynomial) {
    settings.add("eta", eta, between(0, 1e6), "The higher, the shorter the steps");
  } else {
    settings.add("scale", scale, between(0, 1e100),
                 step == Step::uniform ? "The longest step" : "The standard deviation of a step");
  }
}

void IndexedMutation::operator()(IndexedVector& genome, Random& random) const {
  for_some_genes(genome.size(), plain.gene_probability, random, [&](std::size_t i) {
    mutate_gene(plain, genome.genes, i, genome.indexes[i], random);
  });
}

void IndexedMutation::judge(const IndexedVector& before, IndexedVector& after, bool helped) const {
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (after.genes[i] == before.genes[i]) continue;
    double& index = after.indexes[i];
    index = std::clamp(helped ? index * index_factor : index / index_factor,
                       IndexedVector::lowest_index, IndexedVector::highest_index);
  }
}

void IndexedMutation::declare(Settings& settings, const RealSpace& genomes) {
  plain.declare(settings, genomes);
  settings.add("index_factor", index_factor, between(1, 100),
               "By how much a mutated gene's fitness index grows or shrinks");
}

void BitFlip::operator()(BitString& genome, Random& random) const {
  for_some_genes(genome.size(), gene_probability, random, [&](std::size_t i) { genome[i] ^= 1U; });
}

void BitFlip::declare(Settings& settings) { declare_gene_probability(settings, gene_probability); }

}  // namespace evoterra::ga
