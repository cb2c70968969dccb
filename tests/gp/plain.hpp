// What the tests of gp/ share: three inputs, and an interpreter with no tricks.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <type_traits>
#include <vector>

#include "evoterra/gp/space.hpp"
#include "evoterra/gp/text.hpp"

namespace evoterra::gp::testing {

inline const Primitives& primitives() {
  static const Primitives made{
      standard_functions(),
      {{"noise", Shape::grid, "myNoise(x,y)"}, {"x", Shape::row}, {"y", Shape::column}}};
  return made;
}

inline Space whole_space(Limits limits = {}) {
  Space space(primitives());
  space.limits = limits;
  return space;
}

inline Program read(const std::string& text) { return parse(text, primitives()); }
inline std::string text_of(const Program& program) { return to_text(program, primitives()); }

/// Equal in every bit, or both NaN.
template <class Real>
bool same(Real a, Real b) {
  return (a == b && std::signbit(a) == std::signbit(b)) || (std::isnan(a) && std::isnan(b));
}

/// Runs the subtree at `node` on one cell. `call(symbol, a, b)` computes a function.
template <class Real, class Call>
Real interpret(const Node*& node, const std::array<Real, 3>& inputs, const Call& call) {
  const Node here = *node++;
  if (here.kind == Node::Kind::constant) return static_cast<Real>(here.value);
  if (here.kind == Node::Kind::input) return inputs[here.symbol];
  const Real a = interpret(node, inputs, call);
  const Real b = here.arity == 2 ? interpret(node, inputs, call) : 0;
  return call(here.symbol, a, b);
}

/// Table 1 of Frade et al., on the C library.
template <class Real>
Real by_the_paper(std::size_t symbol, Real a, Real b) {
  const std::string& name = primitives().functions[symbol].name;
  if (name == "plus") return a + b;
  if (name == "minus") return a - b;
  if (name == "multiply") return a * b;
  if (name == "sin") return std::sin(a);
  if (name == "cos") return std::cos(a);
  if (name == "tan") return std::tan(a);
  if (name == "atan") return std::atan(a);
  if (name == "exp") return std::exp(a);
  if (name == "myLog") return a == 0 ? 0 : std::log(std::abs(a));
  if (name == "myPower") return b == 0 ? 1 : (a == 0 ? 0 : std::pow(std::abs(a), b));
  if (name == "myDivide") return b == 0 ? a : a / b;
  if (name == "mySqrt") return std::sqrt(std::abs(a));
  return -a;
}

/// Our own function, on a single cell.
template <class Real>
Real by_kernel(std::size_t symbol, Real a, Real b) {
  const Real* arguments[] = {&a, &b};
  Real result = 0;
  if constexpr (std::is_same_v<Real, double>) {
    primitives().functions[symbol].float64(arguments, &result, 1);
  } else {
    primitives().functions[symbol].float32(arguments, &result, 1);
  }
  return result;
}

}  // namespace evoterra::gp::testing
