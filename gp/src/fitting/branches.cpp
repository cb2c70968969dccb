#include "fitting/branches.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "evoterra/framework/math.hpp"

namespace evoterra::gp::detail {
namespace {

double mean_of(const Probe::Values& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / Probe::rows;
}

/// The mean of (a - a_centre) (b - b_centre).
double moment_of(const Probe::Values& a, double a_centre, const Probe::Values& b, double b_centre) {
  double sum = 0;
  for (std::size_t row = 0; row < a.size(); ++row) sum += (a[row] - a_centre) * (b[row] - b_centre);
  return sum / Probe::rows;
}

double spread_around(const Probe::Values& values, double centre) {
  return std::sqrt(moment_of(values, centre, values, centre));
}

Program constant_program(double value) { return {Node::constant(value)}; }

}  // namespace

Branches::Branches(const Space& space, Random& random)
    : space_(space), probe_(*space.probe), operations_(probe_.operations()), random_(random) {}

Program Branches::grown(int depth) {
  if (depth > 0) return wrapped(grown(random_.between(0, depth - 1)), depth - 1);
  const auto inputs = space_.primitives->inputs.size();
  return inputs == 0 ? constant_program(1) : Program{Primitives::input_node(random_.below(inputs))};
}

Program Branches::wrapped(Nodes inner, int depth) {
  using enum Operation;
  const Node function = space_.functions[random_.below(space_.functions.size())];
  const auto another = [&] { return grown(random_.between(0, depth)); };
  const Operation operation = operations_.of(function);
  switch (operation) {
    case plus:
    case minus:
    case min:
    case max: {
      const bool is_bend = (operation == min || operation == max) && random_.chance(0.5);
      if (is_bend) return call(operation, inner, constant_program(value_at_random(inner)));
      const Program second = another();
      const double ratio =
          spread_around(probe_.values(inner), 0) / spread_around(probe_.values(second), 0);
      return call(operation, inner, weighted(ratio, second));
    }
    case multiply:
      return call(multiply, inner, another());
    case divide:
    case aq: {
      const bool is_divisor = random_.chance(0.5);
      const Program second = is_divisor && random_.chance(0.5) ? constant_program(1) : another();
      const Nodes below = is_divisor ? inner : Nodes(second);
      return call(operation, is_divisor ? Nodes(second) : inner,
                  operation == aq ? spread_to_unit(below, false) : off_zero(below));
    }
    case power: {
      constexpr std::array exponents{-2.0, -1.5, -0.5, 0.3, 1.5, 3.0};
      const double exponent = exponents[random_.below(exponents.size())];
      return call(power, off_zero(inner), constant_program(exponent));
    }
    case log:
    case sqrt:
      return call(operation, off_zero(inner));
    case square:
    case abs:
      if (random_.chance(0.5)) return call(operation, inner);
      return call(operation, shifted(inner, -value_at_random(inner)));
    default:
      const bool is_periodic = operation == sin || operation == cos;
      Program result{function};
      for (std::size_t i = 0; i < function.arity; ++i) {
        const Program argument = i == 0 ? spread_to_unit(inner, is_periodic) : another();
        result.insert(result.end(), argument.begin(), argument.end());
      }
      return result;
  }
}

Program Branches::averaged(Nodes subtree) const {
  return constant_program(mean_of(probe_.values(subtree)));
}

std::optional<Program> Branches::joined(Nodes subtree, Nodes branch, Joint joint) {
  using enum Operation;
  const auto only_if = [this](Operation needed, Program program) {
    return operations_.is_listed(needed) ? std::optional(std::move(program)) : std::nullopt;
  };
  switch (joint) {
    case Joint::replace:
      return matched(branch, subtree, random_.chance(0.5));
    case Joint::term:
      return call(plus, subtree, weighted(0, branch));
    case Joint::multiplier:
      return matched(call(multiply, subtree, branch), subtree, false);
    case Joint::divisor:
      return only_if(divide, matched(call(divide, subtree, off_zero(branch)), subtree, false));
    case Joint::factor:
      return call(multiply, subtree, shifted(weighted(0, branch), 1));
    case Joint::denominator:
      return only_if(divide, call(divide, subtree, shifted(weighted(0, branch), 1)));
    case Joint::power:
      return only_if(power,
                     call(multiply, subtree, call(power, off_zero(branch), constant_program(0))));
    case Joint::exponential:
      return only_if(exp, call(multiply, subtree, call(exp, weighted(0, branch))));
  }
  return std::nullopt;
}

Program Branches::call(Operation operation, Nodes a, Nodes b) const {
  Program result;
  result.reserve(1 + a.size() + b.size());
  result.push_back(operations_.node(operation));
  result.insert(result.end(), a.begin(), a.end());
  result.insert(result.end(), b.begin(), b.end());
  return result;
}

Program Branches::weighted(double weight, Nodes subtree) const {
  const Node constant = Node::constant(weight);
  return call(Operation::multiply, {&constant, 1}, subtree);
}

Program Branches::shifted(Nodes subtree, double shift) const {
  const Node constant = Node::constant(shift);
  return call(Operation::plus, subtree, {&constant, 1});
}

/// `subtree`, perhaps centred on one of its values, times a weight that makes it about 1 in size.
Program Branches::spread_to_unit(Nodes subtree, bool is_periodic) {
  const Probe::Values values = probe_.values(subtree);
  const bool is_centred = random_.chance(0.3);
  const double centre = is_centred ? values[random_.below(values.size())] : 0;
  const double spread = spread_around(values, is_periodic ? mean_of(values) : centre);
  const double size = math::exp(random_.uniform(-1, 1));
  const double weight = (random_.chance(0.5) ? size : -size) / spread;
  return is_centred ? weighted(weight, shifted(subtree, -centre)) : weighted(weight, subtree);
}

/// `subtree`, moved up if it comes near 0, and sometimes if not.
Program Branches::off_zero(Nodes subtree) {
  const Probe::Values values = probe_.values(subtree);
  const auto [low, high] = std::ranges::minmax(values);
  if ((low > 0 || high < 0) && !random_.chance(0.2)) return {subtree.begin(), subtree.end()};
  const double gap = (high - low) * math::exp(random_.uniform(-2, 1));
  return shifted(subtree, random_.chance(0.7) ? gap - low : -gap - high);
}

/// `branch` with the size of `model`, or with its mean and spread.
Program Branches::matched(Nodes branch, Nodes model, bool with_offset) const {
  const Probe::Values own = probe_.values(branch);
  const Probe::Values wanted = probe_.values(model);
  const double own_centre = with_offset ? mean_of(own) : 0;
  const double centre = with_offset ? mean_of(wanted) : 0;
  const double weight =
      std::copysign(spread_around(wanted, centre) / spread_around(own, own_centre),
                    moment_of(own, own_centre, wanted, centre));
  const Program scaled = weighted(weight, branch);
  return with_offset ? shifted(scaled, centre - weight * own_centre) : scaled;
}

double Branches::value_at_random(Nodes subtree) {
  return probe_.values(subtree)[random_.below(Probe::rows)];
}

}  // namespace evoterra::gp::detail
