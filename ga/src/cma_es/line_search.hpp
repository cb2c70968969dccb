#pragma once

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "real_context.hpp"

namespace evoterra::ga {

/// Searches each gene's whole range on its own, which solves a fitness that is a sum over genes
/// (after Baudiš and Pošík, Global Line Search Algorithm Hybridized with Quadratic Interpolation
/// and Its Extension to Separable Functions).
class LineSearch {
 public:
  LineSearch() = default;
  explicit LineSearch(const RealVector& genome);

  static auto fields(auto& self) {
    return std::tie(self.lines_, self.generations_, self.improved_in_, self.resolution_);
  }

  /// A scored generation: the best genome so far, that with each gene changed in turn, and that
  /// with all of these changes. The last shows whether their effects add up.
  Population<RealVector> step(const RealSpace& space, const RealContext& context);

  /// It is once the effects do not add up, or no gene improves any more.
  bool is_over() const { return lines_.empty(); }

  /// The values of one gene that were tried, in rising order.
  struct Line {
    static auto fields(auto& self) { return std::tie(self.places, self.costs, self.best); }

    std::vector<double> places;
    std::vector<double> costs;  ///< How much worse each is than the best.
    double best = 0;
  };

 private:
  void learn(const Population<RealVector>& scored);

  std::vector<Line> lines_;
  std::uint64_t generations_ = 0;
  std::uint64_t improved_in_ = 0;
  double resolution_ = 0;  ///< A smaller gain is a rounding error.
};

}  // namespace evoterra::ga
