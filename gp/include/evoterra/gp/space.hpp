#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/random.hpp"
#include "evoterra/gp/detail/parametric.hpp"
#include "evoterra/gp/primitives.hpp"
#include "evoterra/gp/program.hpp"

namespace evoterra {
class Settings;
}

namespace evoterra::gp {

namespace detail {
class Probe;
}

/// The programs of one problem. All of `primitives` can be read and scored; evolution draws from
/// `functions` and `terminals`, and keeps within `limits`.
struct Space {
  using Genome = Program;
  static constexpr std::string_view name = "program";

  std::shared_ptr<const Primitives> primitives;
  std::vector<Node> functions;
  std::vector<Node> terminals;  ///< A constant among them stands for any in [0, 1).
  Limits limits;
  detail::ParameterRanges ranges;
  std::shared_ptr<const detail::Probe> probe;  ///< A few rows of the problem's table, if any.

  /// The space of every function and input that is known, and of constants.
  explicit Space(Primitives known);
  Space() : Space(Primitives{}) {}

  /// Narrows the space by the keys terminals (if it has inputs), functions, max_depth, max_size and
  /// vocabulary (if it has functions with parameters).
  void declare(Settings& settings);
  /// The same before inputs are added. A built-in function that release 0.1.0 lacked is left out if
  /// its name is `reserved` for one of them.
  void declare(Settings& settings, std::span<const std::string> reserved);

  std::string text(const Program& program) const;
  Program parse(std::string_view text) const;
  /// Throws InputError if `program` is beyond `limits`.
  void check(const Program& program) const;
  static std::string defaults();

  /// One of `functions` or `terminals`, with its value or parameters drawn if it has any.
  Node random_like(Node node, Random& random) const;
  Node random_terminal(Random& random) const;

  /// A tree with only functions above the level `full_depth` and only terminals at `max_depth`. In
  /// between, every primitive is equally likely. It is cut short where the limits demand that.
  Program random_tree(int full_depth, int max_depth, Random& random) const;
};

}  // namespace evoterra::gp
