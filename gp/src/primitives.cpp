#include "evoterra/gp/primitives.hpp"

#include <cstdint>

#include "kernels/kernels.hpp"

namespace evoterra::gp {

std::vector<Function> standard_functions() {
  using enum Precedence;
  const auto& wide = kernels::fastest<double>();
  const auto& narrow = kernels::fastest<float>();
  return {
      {"plus", 2, wide.plus, narrow.plus, 1, {"{} + {}", sum, {sum, product}}},
      {"minus", 2, wide.minus, narrow.minus, 1, {"{} - {}", sum, {sum, product}}},
      {"multiply", 2, wide.multiply, narrow.multiply, 1, {"{} * {}", product, {product, sign}}},
      {"sin", 1, wide.sin, narrow.sin, 9},
      {"cos", 1, wide.cos, narrow.cos, 9},
      {"tan", 1, wide.tan, narrow.tan, 10},
      {"atan", 1, wide.atan, narrow.atan, 9},
      {"exp", 1, wide.exp, narrow.exp, 8},
      {"myLog", 1, wide.log, narrow.log, 13, {"log(abs({}))"}},
      {"myPower", 2, wide.power, narrow.power, 30, {"abs({})^{}", power, {sum, atom}}},
      {"myDivide", 2, wide.divide, narrow.divide, 4, {"{} / {}", product, {product, sign}}},
      {"mySqrt", 1, wide.sqrt, narrow.sqrt, 6, {"sqrt(abs({}))"}},
      {"negative", 1, wide.negative, narrow.negative, 1, {"-{}", sign, {atom}}},
  };
}

Node Primitives::function_node(std::size_t position) const {
  return {.kind = Node::Kind::function,
          .arity = static_cast<std::uint16_t>(functions.at(position).arity),
          .symbol = static_cast<std::uint32_t>(position)};
}

Node Primitives::input_node(std::size_t position) {
  return {.kind = Node::Kind::input, .symbol = static_cast<std::uint32_t>(position)};
}

}  // namespace evoterra::gp
