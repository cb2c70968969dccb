#include "evoterra/gp/detail/probe.hpp"

#include <utility>

namespace evoterra::gp::detail {

Probe::Probe(const Space& space, std::vector<Values> inputs)
    : operations_(space), inputs_(std::move(inputs)) {}

Probe::Values Probe::values(std::span<const Node> subtree) const {
  thread_local std::vector<Values> stack;
  if (stack.size() < subtree.size()) stack.resize(subtree.size());
  Values* top = stack.data();  // Just above the last value.
  for (std::size_t at = subtree.size(); at-- > 0; ++top) {
    const Node& node = subtree[at];
    if (node.kind == Node::Kind::constant) {
      top->fill(node.value);
    } else if (node.kind == Node::Kind::input) {
      *top = inputs_[node.symbol];
    } else {
      std::array<const double*, max_arity> arguments{};
      for (std::size_t i = 0; i < node.arity; ++i) arguments[i] = (--top)->data();
      operations_.kernel(node)(arguments.data(), top->data(), rows);
    }
  }
  return stack[0];
}

}  // namespace evoterra::gp::detail
