#include "evoterra/gp/detail/operations.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "kernels/smooth.hpp"

namespace evoterra::gp::detail {

std::vector<Function> regression_functions() {
  using enum Precedence;
  const auto f64 = simd::kernels<kernels::SmoothTable<double>>();
  const auto f32 = simd::kernels<kernels::SmoothTable<float>>();
  const Notation quotient{"{} / sqrt(1 + {}^2)", product, {product, atom}};
  const std::vector<Function> smooth{
      {"square", 1, f64.square, f32.square, 1, {"{}^2", power, {atom}}, true},
      {"tanh", 1, f64.tanh, f32.tanh, 10, {}, true},
      {"aq", 2, f64.analytic_quotient, f32.analytic_quotient, 10, quotient, true}};

  std::vector<Function> functions = standard_functions();
  for (const std::vector<Function>& more : {shaping_functions(), smooth}) {
    functions.insert(functions.end(), more.begin(), more.end());
  }
  return functions;
}

Operations::Operations(const Space& space) : primitives_(space.primitives) {
  static constexpr std::array<std::string_view, known_count> names{
      "plus", "minus", "multiply",   "sin",      "cos",    "tan",      "atan",
      "exp",  "myLog", "myPower",    "myDivide", "mySqrt", "negative", "min",
      "max",  "abs",   "smoothstep", "square",   "tanh",   "aq"};
  for (std::size_t symbol = 0; symbol < primitives_->functions.size(); ++symbol) {
    const Function& function = primitives_->functions[symbol];
    auto index = static_cast<std::size_t>(std::ranges::find(names, function.name) - names.begin());
    const bool is_standard = index <= static_cast<std::size_t>(Operation::negative);
    if (!is_standard && !function.optional) index = known_count;
    by_symbol_.push_back(static_cast<Operation>(index));
    if (index == known_count) continue;
    nodes_[index] = primitives_->function_node(symbol);
    listed_[index] = std::ranges::count(space.functions, nodes_[index]) > 0;
  }
}

double Operations::value(const Node& node, const std::array<double, max_arity>& arguments) const {
  const std::array<const double*, max_arity> cells{&arguments[0], &arguments[1], &arguments[2],
                                                   &arguments[3]};
  double result = 0;
  kernel(node)(cells.data(), &result, 1);
  return result;
}

}  // namespace evoterra::gp::detail
