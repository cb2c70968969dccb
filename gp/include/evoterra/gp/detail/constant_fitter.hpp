#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "evoterra/gp/detail/operations.hpp"

namespace evoterra::gp::detail {

class TiledTable;

/// Fits the constants of programs to a table by least squares, in float64. Any number of threads
/// may use a fitter at once, and every instruction set gives the same bits.
///
/// The weights of the outermost sum are solved exactly, and the other constants take steps of
/// Levenberg-Marquardt in what those leave over (Kaufman, A Variable Projection Method for Solving
/// Separable Nonlinear Least Squares Problems).
class ConstantFitter {
 public:
  static constexpr std::size_t max_constants = 200;

  struct Effort {
    int steps = 0;         ///< A step that halves the error is not counted.
    double tolerance = 0;  ///< No step is taken that promises a smaller share of the error.
    double goal = 0;       ///< Nor any from an error below this.
  };

  struct Result {
    double error = 0;         ///< The mean of the squares; infinite if the program is not finite.
    std::int64_t passes = 0;  ///< How often the program was run on the rows.
  };

  /// If programs are `scaled`, each may add an offset that it does not hold.
  ConstantFitter(const Operations& operations, const std::vector<std::span<const double>>& inputs,
                 std::span<const double> targets, bool scaled);

  /// `program` has the weighted form of simplify.hpp, and at most `max_constants`.
  Result fit(Program& program, const Effort& effort) const;

 private:
  Operations operations_;
  std::shared_ptr<const TiledTable> table_;
  bool scaled_;
};

}  // namespace evoterra::gp::detail
