#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "evoterra/gp/space.hpp"

namespace evoterra::gp::detail {

/// The standard functions, and as optional ones the shaping functions, square, tanh and aq.
std::vector<Function> regression_functions();

/// What a node computes. A plug-in's function is `other`, whatever its name.
enum class Operation : std::uint8_t {
  plus,
  minus,
  multiply,
  sin,
  cos,
  tan,
  atan,
  exp,
  log,
  power,
  divide,
  sqrt,
  negative,
  min,
  max,
  abs,
  smoothstep,
  square,
  tanh,
  aq,
  other,
  constant,
  input
};

/// Tells the built-in functions of a space that began with `regression_functions`.
class Operations {
 public:
  explicit Operations(const Space& space);

  Operation of(const Node& node) const {
    if (node.kind == Node::Kind::function) return by_symbol_[node.symbol];
    return node.kind == Node::Kind::input ? Operation::input : Operation::constant;
  }

  /// Whether evolution may use it.
  bool is_listed(Operation operation) const { return listed_[static_cast<std::size_t>(operation)]; }

  /// `operation` is a standard function, or a listed one.
  Node node(Operation operation) const { return nodes_[static_cast<std::size_t>(operation)]; }

  const Kernel<double>& kernel(const Node& node) const {
    return primitives_->functions[node.symbol].float64;
  }

  /// The function of `node` on one cell.
  double value(const Node& node, const std::array<double, max_arity>& arguments) const;

 private:
  static constexpr auto known_count = static_cast<std::size_t>(Operation::other);

  std::shared_ptr<const Primitives> primitives_;
  std::vector<Operation> by_symbol_;
  std::array<Node, known_count> nodes_{};
  std::array<bool, known_count> listed_{};
};

}  // namespace evoterra::gp::detail
