#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "evoterra/gp/detail/probe.hpp"

namespace evoterra::gp::detail {

/// How a branch t joins a subtree u. The ways with a 0 keep the program's values, and leave it to
/// the fit of constants to find what t is worth.
enum class Joint {
  replace,      ///< k t, or k t + c, as near to u as can be
  term,         ///< u + 0 t
  multiplier,   ///< k u t
  divisor,      ///< k u / t
  factor,       ///< u (1 + 0 t)
  denominator,  ///< u / (1 + 0 t)
  power,        ///< u |t|^0
  exponential   ///< u exp(0 t)
};

inline constexpr std::size_t joint_count = 8;

/// Builds subtrees with constants that suit the values on a space's probe, whatever their units.
class Branches {
 public:
  using Nodes = std::span<const Node>;

  Branches(const Space& space, Random& random);

  /// An input, or up to `depth` levels of listed functions above inputs.
  Program grown(int depth);

  /// A listed function of `inner`, in a range where that is neither flat nor wild.
  Program wrapped(Nodes inner, int depth);

  /// The mean of `subtree`.
  Program averaged(Nodes subtree) const;

  /// Empty if a function is not listed, or the values allow no such joint.
  std::optional<Program> joined(Nodes subtree, Nodes branch, Joint joint);

 private:
  Program call(Operation operation, Nodes a, Nodes b = {}) const;
  Program weighted(double weight, Nodes subtree) const;
  Program shifted(Nodes subtree, double shift) const;
  Program spread_to_unit(Nodes subtree, bool is_periodic);
  Program off_zero(Nodes subtree);
  Program matched(Nodes branch, Nodes model, bool with_offset) const;
  double value_at_random(Nodes subtree);

  const Space& space_;
  const Probe& probe_;
  const Operations& operations_;
  Random& random_;
};

}  // namespace evoterra::gp::detail
