#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "evoterra/framework/detail/operands.hpp"
#include "evoterra/framework/math.hpp"
#include "evoterra/framework/random.hpp"
#include "evoterra/framework/settings.hpp"

namespace evoterra::ga {

inline void declare_gene_probability(Settings& settings, std::optional<double>& probability) {
  settings.add("gene_probability", probability, between(0, 1),
               "The chance that a gene changes; null for one over the genome's length");
}

/// Picks each gene with a probability, which is one over the length if not given. Drawing the gaps
/// between those genes takes one number for each that is picked, not one for each that there is.
class GenePicker {
 public:
  explicit GenePicker(std::optional<double> probability) : probability_(probability) {}

  /// Calls `visit(operands, gene)`. The genomes are interleaved, so that their logarithms overlap.
  template <class Genome, class Visit>
  void for_picked(evoterra::detail::OperandGroup<Genome> group, const Visit& visit) {
    struct Walk {
      const evoterra::detail::Operands<Genome>* operands;
      double gene;
    };
    std::array<Walk, evoterra::detail::max_group_size> walks;
    std::size_t walking = 0;
    for (const auto& operands : group) walks[walking++] = {&operands, -1};
    while (walking > 0) {
      const std::size_t walked = std::exchange(walking, 0);
      for (std::size_t i = 0; i < walked; ++i) {
        const auto* operands = walks[i].operands;
        const auto length = static_cast<double>(std::ssize(*operands->genome));
        const double gene = walks[i].gene + 1 + gap(length, *operands->random);
        walks[walking] = {operands, gene};
        walking += gene < length ? 1 : 0;
      }
      for (std::size_t i = 0; i < walking; ++i) {
        visit(*walks[i].operands, static_cast<std::size_t>(walks[i].gene));
      }
    }
  }

 private:
  double gap(double length, Random& random) {
    if (length != length_) {
      length_ = length;
      miss_ = 1 - probability_.value_or(1 / length);
      per_log_ = 1 / std::log(miss_);
    }
    if (!(miss_ >= 0 && miss_ < 1)) return length;
    if (miss_ == 0) return 0;
    const double draw = 1 - random.uniform();
    // The C library's logarithm is quicker, and serves wherever its last digits cannot matter.
    const double rough = std::log(draw) * per_log_;
    const double whole = std::floor(rough * (1 - 1e-10));
    if (whole == std::floor(rough * (1 + 1e-10))) return whole;
    return std::floor(math::log(draw) / math::log(miss_));
  }

  std::optional<double> probability_;
  double length_ = -1;
  double miss_ = 1;
  double per_log_ = 0;
};

}  // namespace evoterra::ga
