#include "relaxed/visits.hpp"

#include <utility>

#include "spaces/gene_steps.hpp"

namespace evoterra::ga {
namespace {

constexpr double most_marks = 1U << 20U;
constexpr int longest_walk = 32;

std::uint64_t value_count(const GeneRange& gene) {
  return static_cast<std::uint64_t>(gene.highest - gene.lowest) + 1;
}

}  // namespace

void step_one_gene(std::span<const GeneRange> genes, std::span<const std::size_t> among,
                   RealVector& reals, Random& random) {
  const std::size_t i = among[random.below(among.size())];
  const bool above = random.chance(0.5);
  reals[i] = neighbour(genes[i], genes[i].from_real(reals[i]), above, random);
}

Visits::Visits(std::span<const GeneRange> genes, std::vector<std::uint64_t>& marks)
    : genes_(genes), marks_(marks) {
  double size = 1;
  for (const GeneRange& gene : genes) {
    if (!gene.is_discrete() && gene.lowest < gene.highest) return;
    size *= gene.highest - gene.lowest + 1;
  }
  if (size > most_marks) return;
  size_ = static_cast<std::uint64_t>(size);
  marks_.resize(size_ / 64 + 2);
}

bool Visits::add(const RealVector& reals) {
  if (size_ == 0) {
    RealVector values(reals.size());
    for (std::size_t i = 0; i < reals.size(); ++i) values[i] = genes_[i].from_real(reals[i]);
    return recent_.insert(std::move(values)).second;
  }
  const std::uint64_t number = number_of(reals);
  if (is_marked(number)) return false;
  marks_[number / 64] |= std::uint64_t{1} << (number % 64);
  ++marks_.back();
  return true;
}

void Visits::add_new(RealVector& reals, std::span<const std::size_t> whole, Random& random) {
  const RealVector first = reals;
  // Short walks come first, each from the genome itself.
  for (int tries = 0; tries < longest_walk; ++tries) {
    if (add(reals)) return;
    reals = first;
    for (int steps = 0; steps <= tries / 4; ++steps) step_one_gene(genes_, whole, reals, random);
  }
  if (size_ == 0 || are_all_made()) return;

  std::uint64_t number = random.below(size_);
  while (is_marked(number)) {
    const bool is_word_full = ~marks_[number / 64] == 0;
    number = ((is_word_full ? number | 63U : number) + 1) % size_;
  }
  for (std::size_t i = genes_.size(); i-- > 0; number /= value_count(genes_[i])) {
    const auto position = static_cast<double>(number % value_count(genes_[i]));
    reals[i] = genes_[i].to_real(genes_[i].lowest + position);
  }
  add(reals);
}

std::uint64_t Visits::number_of(const RealVector& reals) const {
  std::uint64_t number = 0;
  for (std::size_t i = 0; i < reals.size(); ++i) {
    const double position = genes_[i].from_real(reals[i]) - genes_[i].lowest;
    number = number * value_count(genes_[i]) + static_cast<std::uint64_t>(position);
  }
  return number;
}

}  // namespace evoterra::ga
