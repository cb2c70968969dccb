#include "evoterra/ga/mutation.hpp"

#include <algorithm>
#include <cmath>

#include "gene_picker.hpp"
#include "power.hpp"
#include "valid_gene.hpp"

namespace evoterra::ga {
namespace {

/// Adds steps to genes.
class Stepper {
 public:
  explicit Stepper(const RealMutation& mutation) : mutation_(mutation) {}

  /// `indexes`, unless empty, scale the steps.
  void mutate(evoterra::detail::OperandGroup<RealVector> group, std::span<const double> indexes) {
    GenePicker(mutation_.gene_probability).for_picked(group, [&](const auto& one, std::size_t i) {
      const Gene gene{&(*one.genome)[i], i, indexes.empty() ? 1 : indexes[i]};
      Random& random = *one.random;
      if (std::abs(*gene.value) < mutation_.space.frozen_below) return;
      if (mutation_.step == Step::polynomial) return put_off(gene, 2 * random.uniform());
      const bool uniform = mutation_.step == Step::uniform;
      add(gene, mutation_.scale * (uniform ? random.uniform(-1, 1) : random.normal()));
    });
    finish();
  }

 private:
  void finish() {
    if (mutation_.space.bounded) raise(bases_, waiting_, mutation_.eta + 1);
    for (std::size_t i = 0; i < waiting_; ++i) {
      const double share = steps_[i].share;
      bases_[i] = share + (1 - share) * (mutation_.space.bounded ? bases_[i] : 0);
    }
    raise(bases_, waiting_, 1 / (mutation_.eta + 1));
    for (std::size_t i = 0; i < waiting_; ++i) {
      add(steps_[i].gene, (1 - bases_[i]) * steps_[i].longest);
    }
    waiting_ = 0;
  }

  struct Gene {
    double* value;
    std::size_t number;
    double index;
  };

  struct Polynomial {
    Gene gene;
    double share;    ///< From 0, for the longest step, to 1 for none.
    double longest;  ///< The width of the range, with the step's sign.
  };

  void add(const Gene& gene, double step) const {
    const double old = *gene.value;
    *gene.value = valid_gene(mutation_.space, gene.number, old + gene.index * step, old);
  }

  void put_off(const Gene& gene, double draw) {
    const RealSpace::Range& range = mutation_.space.range(gene.number);
    const double width = range[1] - range[0];
    if (width == 0) return add(gene, 0);
    // In a bounded space the distribution is cut off at the bound on the step's side.
    const std::size_t up = draw < 1 ? 0 : 1;
    const std::array behind{range[1] - *gene.value, *gene.value - range[0]};
    const std::array longest{-width, width};
    bases_[waiting_] = behind[up] / width;
    steps_[waiting_] = {gene, std::min(draw, 2 - draw), longest[up]};
    if (++waiting_ == steps_.size()) finish();
  }

  const RealMutation& mutation_;
  std::array<Polynomial, Bases().size()> steps_;
  Bases bases_;
  std::size_t waiting_ = 0;
};

}  // namespace

void RealMutation::operator()(RealVector& genome, Random& random) const {
  apply_to_all({{{&genome, nullptr, &random}}});
}

void RealMutation::apply_to_all(evoterra::detail::OperandGroup<RealVector> group) const {
  Stepper(*this).mutate(group, {});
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
  Stepper(plain).mutate({{{&genome.genes, nullptr, &random}}}, genome.indexes);
}

void IndexedMutation::on_evaluated(const IndexedVector& before, IndexedVector& after,
                                   bool helped) const {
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
  GenePicker(gene_probability)
      .for_picked<BitString>({{{&genome, nullptr, &random}}},
                             [&](const auto& /*one*/, std::size_t i) { genome[i] ^= 1U; });
}

void BitFlip::declare(Settings& settings) { declare_gene_probability(settings, gene_probability); }

}  // namespace evoterra::ga
