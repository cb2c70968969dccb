#include "evoterra/gp/detail/simplify.hpp"

#include <algorithm>
#include <cmath>

#include "fitting/sums.hpp"

namespace evoterra::gp::detail {
namespace {

/// Turns each subtree into a sum of products, from the leaves up, by the rules of its function.
class Rewriter {
 public:
  Program operator()(const Program& program, const Bounds& bounds, const Operations& operations,
                     Form form, bool scaled) {
    program_ = &program;
    bounds_ = bounds.nodes;
    operations_ = &operations;
    form_ = form;
    sums_.reset(operations, form);
    values_.resize(program.size());
    ends_.resize(program.size());
    for (std::size_t at = program.size(); at-- > 0;) values_[at] = value_at(at);

    Sum root = values_[0];
    if (scaled && !root.is_constant()) {
      root = {root.terms};
      if (form == Form::shortest) root = sums_.over(root, sums_.spare_weight(root));
    }
    return sums_.program(root);
  }

 private:
  using Sum = Sums::Sum;
  using enum Operation;

  Operation operation_at(std::size_t at) const { return operations_->of((*program_)[at]); }

  Sum value_at(std::size_t at) {
    const Node& node = (*program_)[at];
    ends_[at] = at + 1;
    if (node.kind == Node::Kind::constant) return Sums::constant(node.value);
    std::array<Sums::Argument, max_arity> arguments;
    std::array<double, max_arity> constants{};
    bool is_constant = node.arity > 0;
    for (std::size_t i = 0; i < node.arity; ++i) {
      arguments[i].sum = values_[ends_[at]];
      ends_[at] = ends_[ends_[at]];
      constants[i] = arguments[i].sum.constant;
      is_constant = is_constant && arguments[i].sum.is_constant();
    }
    if (is_constant) return Sums::constant(operations_->value(node, constants));
    const std::optional<Sum> known = node.arity > 0 ? by_rule(at) : std::nullopt;
    return known ? *known : sums_.call(node, {arguments.data(), node.arity});
  }

  std::optional<Sum> by_rule(std::size_t at) {
    const Node& node = (*program_)[at];
    const std::size_t first = at + 1;
    const std::size_t second = node.arity > 1 ? ends_[first] : first;
    const Sum& a = values_[first];
    const Sum& b = values_[second];
    switch (operation_at(at)) {
      case plus:
        return sums_.plus(a, b);
      case minus:
        return sums_.plus(a, sums_.times(b, -1));
      case negative:
        return sums_.times(a, -1);
      case multiply:
        return sums_.times(a, b);
      case divide:
        if (b.is_constant()) return b.constant == 0 ? a : sums_.over(a, b);
        if (!bounds_[second].has_zero()) return sums_.over(a, b);
        return sums_.with_divisor(a, {b, false}, Sums::Role::guarded);
      case aq:
        if (b.is_constant()) return sums_.times(a, operations_->value(node, {1, b.constant}));
        return sums_.with_divisor(a, {sums_.times(b, sign_of(b))}, Sums::Role::smooth);
      case abs:
        return size_of(first);
      case square:
      case sqrt:
        return root_or_square(node, first);
      case power:
        return b.is_constant() ? power_of(first, b.constant) : std::nullopt;
      case log:
        return logarithm_of(first);
      case exp:
        return exponential_of(first);
      case cos:
        return sums_.call(node, {sums_.times(a, sign_of(a))});
      case sin:
      case tan:
      case atan:
      case tanh:
        return sums_.times(sums_.call(node, {sums_.times(a, sign_of(a))}), sign_of(a));
      default:
        return std::nullopt;
    }
  }

  double sign_of(const Sum& sum) const { return sums_.first_weight(sum) < 0 ? -1 : 1; }

  /// The argument of a function that ignores its sign needs no abs.
  std::size_t inside_abs(std::size_t at) const {
    while (operation_at(at) == abs) ++at;
    return at;
  }

  /// f(w u) = f(w) f(u), where f is `function` with a constant second argument, if it takes one.
  Sum with_weight_outside(const Node& function, std::size_t at, double second = 0) {
    const Sum& sum = values_[at];
    if (sum.is_constant()) {
      return Sums::constant(operations_->value(function, {sum.constant, second}));
    }
    double weight = sums_.spare_weight(sum);
    double outside = weight == 1 ? 1 : operations_->value(function, {weight, second});
    if (!std::isnormal(weight) || !std::isnormal(outside)) weight = outside = 1;
    const std::array<Sums::Argument, 2> arguments{
        {{sums_.over(sum, weight), false}, {Sums::constant(second)}}};
    return sums_.times(sums_.call(function, {arguments.data(), function.arity}), outside);
  }

  std::optional<Sum> size_of(std::size_t at) {
    if (bounds_[at].low >= 0) return values_[at];
    if (bounds_[at].high <= 0) return sums_.times(values_[at], -1);
    if (!operations_->is_listed(abs)) return std::nullopt;
    return with_weight_outside(operations_->node(abs), at);
  }

  Sum root_or_square(const Node& function, std::size_t at) {
    at = inside_abs(at);
    const bool is_root = operations_->of(function) == sqrt;
    if (operation_at(at) == power && exponent_at(at) && !bounds_[at + 1].has_zero()) {
      return with_weight_outside((*program_)[at], at + 1, *exponent_at(at) * (is_root ? 0.5 : 2));
    }
    if (operation_at(at) == (is_root ? square : sqrt)) {
      if (const std::optional<Sum> size = size_of(at + 1)) return *size;
    }
    return with_weight_outside(function, at);
  }

  /// If the node raises its first argument to a constant.
  std::optional<double> exponent_at(std::size_t at) const {
    if (operation_at(at) == square) return 2;
    if (operation_at(at) == sqrt) return 0.5;
    if (operation_at(at) != power || !values_[ends_[at + 1]].is_constant()) return std::nullopt;
    return values_[ends_[at + 1]].constant;
  }

  std::optional<Sum> power_of(std::size_t at, double exponent) {
    at = inside_abs(at);
    while (!bounds_[at].has_zero()) {
      const std::optional<double> inner = exponent_at(at);
      if (!inner || bounds_[at + 1].has_zero()) break;
      exponent *= *inner;
      at = inside_abs(at + 1);
    }
    if (form_ == Form::shortest) {
      if (exponent == 0) return Sums::constant(1);
      if (exponent == 2 && operations_->is_listed(square)) {
        return root_or_square(operations_->node(square), at);
      }
      if (exponent == 0.5 && operations_->is_listed(sqrt)) {
        return root_or_square(operations_->node(sqrt), at);
      }
      const bool inverts =
          exponent == -1 && !bounds_[at].has_zero() && operations_->is_listed(divide);
      if (const std::optional<Sum> size = exponent == 1 || inverts ? size_of(at) : std::nullopt) {
        return inverts ? sums_.over(Sums::constant(1), *size) : *size;
      }
    }
    return with_weight_outside(operations_->node(power), at, exponent);
  }

  std::optional<Sum> logarithm_of(std::size_t at) {
    at = inside_abs(at);
    const Node function = operations_->node(log);
    const Sum& sum = values_[at];
    if (bounds_[at].has_zero() || sum.is_constant()) return std::nullopt;
    if (operation_at(at) == exp) return values_[at + 1];
    if (const std::optional<double> exponent = exponent_at(at)) {
      if (const std::optional<Sum> inner = logarithm_of(at + 1))
        return sums_.times(*inner, *exponent);
    }
    const double weight = sums_.spare_weight(sum);
    const Sum rest = sums_.call(function, {sums_.over(sum, weight), false});
    if (std::abs(weight) == 1) return rest;
    return sums_.plus(rest, Sums::constant(operations_->value(function, {weight})));
  }

  std::optional<Sum> exponential_of(std::size_t at) {
    constexpr double largest_taken_out = 30;
    if (operation_at(at) == log && !bounds_[at + 1].has_zero()) return size_of(at + 1);
    const Sum& sum = values_[at];
    if (!sum.has_constant || std::abs(sum.constant) > largest_taken_out) return std::nullopt;
    const Node function = operations_->node(exp);
    return sums_.times(sums_.call(function, {{sum.terms}}),
                       operations_->value(function, {sum.constant}));
  }

  const Program* program_ = nullptr;
  std::span<const Interval> bounds_;
  const Operations* operations_ = nullptr;
  Form form_ = Form::shortest;
  Sums sums_;
  std::vector<Sum> values_;        ///< Of the subtree at each node.
  std::vector<std::size_t> ends_;  ///< Where it ends.
};

}  // namespace

std::optional<Program> rewritten(const Program& program, const Bounds& bounds,
                                 const Operations& operations, Form form, bool scaled) {
  thread_local Rewriter rewriter;
  Program result = rewriter(program, bounds, operations, form, scaled);
  const auto is_finite = [](const Node& node) { return std::isfinite(node.value); };
  if (!std::ranges::all_of(result, is_finite)) return std::nullopt;
  return result;
}

}  // namespace evoterra::gp::detail
