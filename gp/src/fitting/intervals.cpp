#include "evoterra/gp/detail/intervals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

namespace evoterra::gp::detail {
namespace {

constexpr Interval whole_line{-std::numeric_limits<double>::infinity(),
                              std::numeric_limits<double>::infinity()};

bool is_bounded(Interval a) { return std::isfinite(a.low) && std::isfinite(a.high); }

Interval hull(double a, double b) { return a < b ? Interval{a, b} : Interval{b, a}; }

Interval hull(double a, double b, double c, double d) {
  if (std::isnan(a) || std::isnan(b) || std::isnan(c) || std::isnan(d)) return whole_line;
  return {std::min({a, b, c, d}), std::max({a, b, c, d})};
}

Interval without_sign(Interval a) {
  const Interval ends = hull(std::abs(a.low), std::abs(a.high));
  return {a.has_zero() ? 0 : ends.low, ends.high};
}

Interval ratio_of(Interval a, Interval b) {
  return hull(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
}

/// Whether `a` holds `point` plus a whole number of periods.
bool holds_repeat(Interval a, double point, double period) {
  return !(a.high - a.low < period) ||
         std::ceil((a.low - point) / period) <= std::floor((a.high - point) / period);
}

/// The bounds of one function, from those of its arguments.
class NodeBounds {
 public:
  NodeBounds(const Node& node, const Operations& operations)
      : node_(node), operations_(operations) {}

  /// Empty if there may be a pole.
  std::optional<Interval> operator()(Interval a, Interval b) const {
    using enum Operation;
    constexpr double pi = std::numbers::pi;
    switch (operations_.of(node_)) {
      case plus:
        return Interval{a.low + b.low, a.high + b.high};
      case minus:
        return Interval{a.low - b.high, a.high - b.low};
      case multiply:
        return hull(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
      case divide:
        return b.has_zero() ? std::nullopt : std::optional(ratio_of(a, b));
      case aq: {
        const auto [low, high] = without_sign(b);
        return ratio_of(a, {std::sqrt(1 + low * low), std::sqrt(1 + high * high)});
      }
      case power:
        if (a.has_zero() && b.low < 0) return std::nullopt;
        return at_corners(without_sign(a), b);
      case min:
      case max:
        return at_corners(a, b);
      case log:
        return a.has_zero() ? std::nullopt : std::optional(at_ends(a));
      case tan:
        return holds_repeat(a, pi / 2, pi) ? std::nullopt : std::optional(at_ends(a));
      case sin:
        return of_wave(a, pi / 2);
      case cos:
        return of_wave(a, 0);
      case sqrt:
      case abs:
      case square:
        return at_ends(without_sign(a));
      case other:
        return whole_line;
      default:
        return at_ends(a);
    }
  }

 private:
  /// For a function that only rises or only falls in each argument.
  Interval at_corners(Interval a, Interval b) const {
    const std::array first{a.low, a.high, a.low, a.high};
    const std::array second{b.low, b.low, b.high, b.high};
    const std::array arguments{first.data(), second.data()};
    std::array<double, 4> values{};
    operations_.kernel(node_)(arguments.data(), values.data(), values.size());
    return hull(values[0], values[1], values[2], values[3]);
  }

  Interval at_ends(Interval a) const { return at_corners(a, a); }

  Interval of_wave(Interval a, double crest) const {
    constexpr double pi = std::numbers::pi;
    const bool has_crest = holds_repeat(a, crest, 2 * pi);
    const bool has_trough = holds_repeat(a, crest + pi, 2 * pi);
    const Interval ends = has_crest && has_trough ? Interval{} : at_ends(a);
    return {has_trough ? -1 : ends.low, has_crest ? 1 : ends.high};
  }

  const Node& node_;
  const Operations& operations_;
};

}  // namespace

Bounds bounds_of(const Program& program, std::span<const Interval> inputs,
                 const Operations& operations) {
  Bounds bounds{std::vector<Interval>(program.size())};
  thread_local std::vector<Interval> stack;
  stack.clear();
  for (std::size_t at = program.size(); at-- > 0;) {
    const Node& node = program[at];
    Interval& own = bounds.nodes[at];
    if (node.kind != Node::Kind::function) {
      own = node.kind == Node::Kind::input ? inputs[node.symbol] : Interval{node.value, node.value};
    } else {
      const Interval a = stack.back();
      const Interval b = node.arity > 1 ? stack[stack.size() - 2] : a;
      stack.resize(stack.size() - node.arity);
      const std::optional<Interval> found = NodeBounds(node, operations)(a, b);
      own = found && found->low <= found->high ? *found : whole_line;
      const bool overflows = !is_bounded(own) && is_bounded(a) && is_bounded(b) &&
                             operations.of(node) != Operation::other;
      bounds.has_pole = bounds.has_pole || !found || overflows;
    }
    stack.push_back(own);
  }
  return bounds;
}

}  // namespace evoterra::gp::detail
