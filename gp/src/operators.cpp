#include "evoterra/gp/operators.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace evoterra::gp {
namespace {

/// The position of a node drawn from those that pass `test`.
template <class Test>
std::optional<std::size_t> draw_node(std::span<const Node> nodes, Test test, Random& random) {
  const auto count = static_cast<std::size_t>(std::count_if(nodes.begin(), nodes.end(), test));
  if (count == 0) return std::nullopt;
  std::size_t to_skip = random.below(count);
  for (std::size_t position = 0;; ++position) {
    if (test(nodes[position]) && to_skip-- == 0) return position;
  }
}

std::size_t draw_point(const Program& program, double function_bias, Random& random) {
  if (!random.chance(function_bias)) return random.below(program.size());
  return draw_node(
             program, [](const Node& node) { return node.arity > 0; }, random)
      .value_or(0);
}

/// Puts `branch` in place of the subtree at `point`, unless that would break the limits.
void graft(Program& program, std::size_t point, std::span<const Node> branch, Limits limits) {
  const std::span<const Node> nodes = program;
  const std::span<const Node> after = nodes.subspan(point + subtree(program, point).size());
  Program grafted;
  grafted.reserve(point + branch.size() + after.size());
  for (const auto part : {nodes.first(point), branch, after}) {
    grafted.insert(grafted.end(), part.begin(), part.end());
  }
  if (within(grafted, limits)) program = std::move(grafted);
}

}  // namespace

Program RandomProgram::operator()(Random& random) const {
  const int deepest = random.between(depth[0], depth[1]);
  const bool full = method == Method::half_and_half ? random.chance(0.5) : method == Method::full;
  return space.random_tree(full ? deepest : depth[0], deepest, random);
}

void SubtreeCrossover::operator()(Program& child, const Program& mate, Random& random) const {
  const std::size_t point = draw_point(child, function_bias, random);
  const std::size_t source = draw_point(mate, function_bias, random);
  graft(child, point, subtree(mate, source), space.limits);
}

void SubtreeMutation::operator()(Program& program, Random& random) const {
  const std::size_t point = random.below(program.size());
  const int deepest = random.between(depth[0], depth[1]);
  graft(program, point, space.random_tree(depth[0], deepest, random), space.limits);
}

void PointMutation::operator()(Program& program, Random& random) const {
  Node& node = program[random.below(program.size())];
  const std::vector<Node>& choices = node.arity == 0 ? space.terminals : space.functions;
  const auto fits = [&node](const Node& other) {
    return other.arity == node.arity && (other != node || other.kind == Node::Kind::constant);
  };
  if (const std::optional<std::size_t> choice = draw_node(choices, fits, random)) {
    node = choices[*choice];
    if (node.kind == Node::Kind::constant) node.value = random.uniform();
  }
}

void ConstantMutation::operator()(Program& program, Random& random) const {
  const auto is_constant = [](const Node& node) { return node.kind == Node::Kind::constant; };
  if (const std::optional<std::size_t> point = draw_node(program, is_constant, random)) {
    const double moved = program[*point].value + scale * random.normal();
    if (std::isfinite(moved)) program[*point].value = moved;  // The text form has no infinity.
  }
}

}  // namespace evoterra::gp
