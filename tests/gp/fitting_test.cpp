#include <algorithm>
#include <cmath>
#include <limits>

#include "evoterra/gp/detail/constant_fitter.hpp"
#include "evoterra/gp/detail/probe.hpp"
#include "evoterra/gp/detail/simplify.hpp"
#include "evoterra/gp/evaluator.hpp"
#include "evoterra/gp/text.hpp"
#include "fitting/branches.hpp"
#include "support/catch.hpp"

namespace evoterra::gp::testing {
namespace {

using detail::Form;

/// A table in which a is positive, b has both signs and a zero, and c is negative.
struct Regression {
  static constexpr std::size_t rows = 203;

  Regression() {
    Random random(5);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      columns[i] = {ranges[i].low, ranges[i].high};
      while (columns[i].size() < rows) {
        columns[i].push_back(random.uniform(ranges[i].low, ranges[i].high));
      }
    }
    columns[1][2] = 0;
  }

  static Primitives known() {
    std::vector<Function> functions = detail::regression_functions();
    functions.push_back(make_function<2>("hypot", [](auto x, auto y) { return std::hypot(x, y); }));
    return {functions, {{"a"}, {"b"}, {"c"}}};
  }

  std::vector<std::span<const double>> inputs() const { return {columns.begin(), columns.end()}; }

  std::vector<double> values(const Program& program) const {
    std::vector<double> result(rows);
    evaluator().evaluate(program, result);
    return result;
  }

  const Evaluator<double>& evaluator() const {
    if (!made) made.emplace(*space.primitives, 1, rows, inputs());
    return *made;
  }

  detail::Bounds bounds(const Program& program) const {
    return detail::bounds_of(program, ranges, operations);
  }

  std::optional<Program> in_form(const Program& program, Form form, bool scaled = false) const {
    return detail::rewritten(program, bounds(program), operations, form, scaled);
  }

  std::string shortest(const std::string& text, bool scaled = false) const {
    return space.text(in_form(space.parse(text), Form::shortest, scaled).value_or(Program{}));
  }

  /// The constants of `start`, in its weighted form, fitted to the values of `truth`.
  std::pair<Program, double> fit(const std::string& start, const std::string& truth,
                                 bool scaled = false, int steps = 8) const {
    const detail::ConstantFitter fitter(operations, inputs(), values(space.parse(truth)), scaled);
    Program program = in_form(space.parse(start), Form::weighted, scaled).value_or(Program{});
    const double error = fitter.fit(program, {steps}).error;
    return {program, error};
  }

  Space space{known()};
  detail::Operations operations{space};
  std::array<detail::Interval, 3> ranges{{{0.5, 3}, {-1, 2}, {-4, -1}}};
  std::array<std::vector<double>, 3> columns;
  mutable std::optional<Evaluator<double>> made;
};

double largest_gap(const std::vector<double>& a, const std::vector<double>& b) {
  double largest = 0;
  for (std::size_t row = 0; row < a.size(); ++row) {
    const double gap = std::abs(a[row] - b[row]) / std::max(1.0, std::abs(a[row]));
    if (!(gap <= largest)) largest = std::isnan(gap) ? 1e300 : gap;
  }
  return largest;
}

TEMPLATE_TEST_CASE("tanh is that of the C library to a few roundings", "", double, float) {
  using Real = TestType;
  const std::vector<Function> functions = detail::regression_functions();
  const Function& tanh = *std::ranges::find(functions, "tanh", &Function::name);
  constexpr Real infinity = std::numeric_limits<Real>::infinity();
  std::vector<Real> arguments{std::numeric_limits<Real>::quiet_NaN(), 0, infinity, -infinity};
  for (double size = 1e-30; size < 100; size *= 1.01) {
    arguments.push_back(static_cast<Real>(arguments.size() % 2 == 0 ? size : -size));
  }
  std::vector<Real> results(arguments.size());
  const Real* cells = arguments.data();
  if constexpr (std::is_same_v<Real, double>) {
    tanh.float64(&cells, results.data(), results.size());
  } else {
    tanh.float32(&cells, results.data(), results.size());
  }
  CHECK(std::isnan(results[0]));
  for (std::size_t i = 1; i < results.size(); ++i) {
    const auto expected = std::tanh(static_cast<long double>(arguments[i]));
    REQUIRE(std::abs(results[i] - expected) <=
            3 * std::numeric_limits<Real>::epsilon() * std::abs(expected));
  }
}

TEST_CASE_METHOD(Regression, "simplification gives the forms that one would write by hand") {
  const auto [text, expected] = GENERATE(table<std::string, std::string>({
      {"plus(multiply(2,3),sin(0))", "6"},
      {"minus(plus(a,b),a)", "b"},
      {"plus(multiply(a,b),multiply(b,a))", "multiply(multiply(2,a),b)"},
      {"multiply(plus(a,1),plus(1,a))", "square(plus(a,1))"},
      {"myDivide(multiply(a,b),multiply(4,a))", "multiply(0.25,b)"},
      {"myDivide(b,b)", "myDivide(b,b)"},  // It is 0 where b is.
      {"myDivide(a,minus(b,b))", "a"},
      {"plus(negative(a),b)", "minus(b,a)"},
      {"plus(multiply(3,a),multiply(3,b))", "multiply(3,plus(a,b))"},
      {"multiply(2,square(multiply(3,b)))", "multiply(18,square(b))"},
      {"myDivide(6,plus(multiply(2,a),4))", "myDivide(3,plus(a,2))"},
      {"mySqrt(square(b))", "abs(b)"},
      {"mySqrt(square(c))", "negative(c)"},
      {"myLog(exp(b))", "b"},
      {"exp(myLog(b))", "exp(myLog(b))"},
      {"myPower(b,2)", "square(b)"},
      {"cos(negative(b))", "cos(b)"},
      {"multiply(b,aq(1,a))", "aq(b,a)"},
  }));
  CHECK(shortest(text) == expected);
}

TEST_CASE_METHOD(Regression, "under linear scaling a program sheds its factor and its offset") {
  CHECK(shortest("plus(5,plus(multiply(2,a),multiply(6,b)))", true) == "plus(a,multiply(3,b))");
}

TEST_CASE_METHOD(Regression, "both forms of a random program have its values") {
  Random random(1);
  int compared = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    Program program = space.random_tree(2, 4, random);
    for (Node& node : program) {
      if (node.kind == Node::Kind::constant && random.chance(0.5))
        node.value = random.between(-2, 2);
    }
    // A program that magnifies rounding has no values to keep.
    const std::vector<double> expected = values(program);
    Program nudged;
    for (const Node& node : program) {
      nudged.insert(nudged.end(), {operations.node(detail::Operation::multiply),
                                   Node::constant(random.uniform(1 - 1e-14, 1 + 1e-14)), node});
    }
    if (largest_gap(expected, values(nudged)) > 1e-11) continue;
    ++compared;
    for (const Form form : {Form::shortest, Form::weighted}) {
      const Program result = in_form(program, form).value_or(program);
      INFO(space.text(program) << " became " << space.text(result));
      REQUIRE(largest_gap(expected, values(result)) < 1e-10);
    }
  }
  CHECK(compared > 2000);
}

TEST_CASE_METHOD(Regression, "the bounds of a random program hold all its values") {
  Random random(2);
  int bounded = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const Program program = space.random_tree(1, 3, random);
    const detail::Bounds found = bounds(program);
    const auto [low, high] = found.nodes[0];
    if (found.has_pole || !std::isfinite(high - low)) continue;
    ++bounded;
    const auto [least, most] = std::ranges::minmax(values(program));
    const double slack = 1e-12 * (std::abs(low) + std::abs(high));
    INFO(space.text(program));
    REQUIRE((least >= low - slack && most <= high + slack));
  }
  CHECK(bounded > 1000);
}

TEST_CASE_METHOD(Regression, "a pole counts only inside the ranges of the inputs") {
  for (const char* text : {"myDivide(1,minus(a,2.9))", "myLog(b)", "myPower(b,-0.5)", "tan(a)",
                           "sin(myDivide(a,cos(c)))", "exp(exp(exp(a)))"}) {
    CHECK(bounds(space.parse(text)).has_pole);
  }
  for (const char* text : {"myDivide(1,minus(a,3.1))", "myLog(c)", "myPower(b,0.5)", "aq(a,b)",
                           "tan(myDivide(a,2))", "myDivide(1,plus(square(b),0.1))", "hypot(a,b)"}) {
    CHECK_FALSE(bounds(space.parse(text)).has_pole);
  }
}

TEST_CASE_METHOD(Regression, "the fit finds the constants inside every function") {
  for (const Function& function : space.primitives->functions) {
    const auto law = [&](const std::string& first, const std::string& second) {
      const std::array arguments{"plus(multiply(" + first + ",a),0.05)",
                                 "plus(multiply(" + second + ",b),0.6)", std::string("c")};
      std::string text = function.name + "(" + arguments[0];
      for (int i = 1; i < function.arity; ++i) text += "," + arguments[i];
      return "multiply(c,plus(b," + text + ")))";
    };
    INFO(function.name);
    // A wrong derivative would not halve the error at each step, and so use the steps up.
    CHECK(fit(law("0.33", "0.18"), law("0.3", "0.2"), false, 4).second < 1e-22);
  }
}

TEST_CASE_METHOD(Regression, "the fit gives bare inputs their weights") {
  const std::string truth = "plus(multiply(2.5,sin(multiply(1.25,a))),myDivide(b,plus(c,7)))";
  const Program program = fit("plus(sin(a),myDivide(b,plus(c,6)))", truth).first;
  CHECK(largest_gap(values(space.parse(truth)), values(program)) < 1e-12);
}

TEST_CASE_METHOD(Regression, "the error that the fit reports is that of its program") {
  const std::string truth = "plus(multiply(a,b),sin(c))";
  const std::vector<double> targets = values(space.parse(truth));
  const auto [program, error] =
      fit(GENERATE("plus(exp(a),b)", "plus(plus(tanh(b),c),1)", "3", "plus(a,abs(a))"), truth);
  const std::vector<double> found = values(program);
  double expected = 0;
  for (std::size_t row = 0; row < rows; ++row) expected += std::pow(found[row] - targets[row], 2);
  CHECK(error == Approx(expected / rows).epsilon(1e-6));
}

TEST_CASE_METHOD(Regression, "a joint with a weight of 0 keeps a subtree's values") {
  using enum detail::Joint;
  std::vector<detail::Probe::Values> probed(columns.size());
  for (std::size_t i = 0; i < probed.size(); ++i) {
    std::copy_n(columns[i].begin(), probed[i].size(), probed[i].begin());
  }
  space.probe = std::make_shared<const detail::Probe>(space, probed);
  Random random(3);
  detail::Branches branches(space, random);
  const Program parent = space.parse("plus(a,sin(b))");
  for (const auto joint : {term, factor, denominator, power, exponential}) {
    const auto child = branches.joined(parent, space.parse("multiply(b,c)"), joint);
    CHECK(child.value_or(parent).size() > parent.size());
    CHECK(values(child.value_or(parent)) == values(parent));
  }
}

}  // namespace
}  // namespace evoterra::gp::testing
