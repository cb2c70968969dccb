#pragma once

#include <optional>

#include "evoterra/gp/detail/intervals.hpp"

namespace evoterra::gp::detail {

enum class Form {
  /// Constants are folded, like terms are joined, and no weight stands where another can serve.
  shortest,
  /// For ConstantFitter: every term of a sum and every argument that cannot hand its weight to the
  /// function's result is multiply(weight, rest), even if the weight is 0 or 1.
  weighted
};

/// A program with the same values, up to rounding, wherever `bounds` hold. If it is `scaled`, they
/// may differ by a factor and an offset. Empty if a constant would not be finite.
std::optional<Program> rewritten(const Program& program, const Bounds& bounds,
                                 const Operations& operations, Form form, bool scaled);

}  // namespace evoterra::gp::detail
