#include "kernels/kernels.hpp"

#include <bit>
#include <cstdint>
#include <limits>
#include <numbers>

#include "plain.hpp"
#include "support/catch.hpp"

namespace evoterra::gp::testing {
namespace {

/// Every pair of awkward numbers, then random ones of ordinary, large and extreme sizes.
template <class Real>
std::array<std::vector<Real>, 2> operands() {
  using Range = std::numeric_limits<Real>;
  const std::vector<Real> awkward{0,
                                  1,
                                  2,
                                  0.5,
                                  std::numbers::pi_v<Real> / 2,
                                  std::numbers::pi_v<Real>,
                                  88.5,
                                  103.5,
                                  709.5,
                                  745,
                                  0x1p18,
                                  0x1p40,
                                  Range::denorm_min(),
                                  Range::min(),
                                  Range::max(),
                                  Range::infinity(),
                                  Range::quiet_NaN()};
  std::array<std::vector<Real>, 2> pairs;
  for (const Real a : awkward) {
    for (const Real b : awkward) {
      pairs[0].insert(pairs[0].end(), {a, a, -a, -a});
      pairs[1].insert(pairs[1].end(), {b, -b, b, -b});
    }
  }
  Random random(1);
  for (const int reach : {2, 11, 50, Range::max_exponent + Range::digits}) {
    for (int drawn = 0; drawn < 5001; ++drawn) {
      const double fraction = random.uniform(-1, 1);
      pairs[0].push_back(static_cast<Real>(std::ldexp(fraction, random.between(-reach, reach))));
      pairs[1].push_back(static_cast<Real>(random.uniform(-10, 10)));
    }
  }
  return pairs;
}

/// The loops of the 13 functions, in the order of standard_functions.
template <class Real>
auto loops_of(simd::InstructionSet set) {
  const auto table = simd::kernels<kernels::Table<Real>>(set);
  return std::array{table.plus,   table.minus, table.multiply, table.sin, table.cos,
                    table.tan,    table.atan,  table.exp,      table.log, table.power,
                    table.divide, table.sqrt,  table.negative};
}

template <class Real>
std::vector<std::vector<Real>> results(simd::InstructionSet set) {
  const auto pairs = operands<Real>();
  const Real* arguments[] = {pairs[0].data(), pairs[1].data()};
  std::vector<std::vector<Real>> all;
  for (const auto loop : loops_of<Real>(set)) {
    std::vector<Real>& values = all.emplace_back(pairs[0].size());
    loop(arguments, values.data(), 3);  // Odd lengths leave a part of a vector at the end.
    const Real* rest[] = {arguments[0] + 3, arguments[1] + 3};
    loop(rest, values.data() + 3, values.size() - 3);
  }
  return all;
}

TEMPLATE_TEST_CASE("every instruction set gives the same bits", "", double, float) {
  const auto expected = results<TestType>(simd::InstructionSet::portable);
  if (simd::supported().size() < 3) WARN("this build or processor lacks an instruction set");
  for (const simd::InstructionSet set : simd::supported()) {
    const auto found = results<TestType>(set);
    for (std::size_t symbol = 0; symbol < expected.size(); ++symbol) {
      CAPTURE(name(set), primitives().functions[symbol].name);
      CHECK(std::equal(found[symbol].begin(), found[symbol].end(), expected[symbol].begin(),
                       same<TestType>));
    }
  }
}

/// Stretches of like values, which take the kernels' shortcuts, on both sides of each shortcut's
/// limit. Half of the stretches hold one value that must not take it.
template <class Real>
std::vector<Real> stretches(std::uint64_t seed) {
  using Range = std::numeric_limits<Real>;
  const std::vector<Real> sizes{Range::min(), 1e-9, 0.785,  0.7854, 1,           3,
                                86,           87.5, 708,    709.9,  104,         105,
                                749,          750,  0x1p18, 0x1p40, Range::max()};
  const std::vector<Real> odd{
      0, -Real{0}, 1, -1, 1e30, Range::denorm_min(), Range::infinity(), Range::quiet_NaN()};
  Random random(seed);
  std::vector<Real> values;
  while (values.size() < 60'000) {
    const Real size = sizes[random.below(sizes.size())];
    const double least = std::array{-1.0, 0.999, 1.0}[random.below(3)];
    for (int cell = 0; cell < 200; ++cell) {
      values.push_back(size * static_cast<Real>(least + (1 - least) * random.uniform()));
    }
    if (random.chance(0.5)) continue;
    const Real stranger = odd[random.below(odd.size())];
    values.rbegin()[random.below(200)] = stranger;
  }
  return values;
}

TEMPLATE_TEST_CASE("a cell's bits do not depend on the shortcuts that its neighbours allow", "",
                   double, float) {
  const std::vector<TestType> a = stretches<TestType>(1);
  const std::vector<TestType> b = stretches<TestType>(2);
  for (const simd::InstructionSet set : simd::supported()) {
    for (std::size_t symbol = 0; symbol < primitives().functions.size(); ++symbol) {
      std::vector<TestType> values = a;  // The result takes an argument's place, as in a tile.
      const TestType* arguments[] = {values.data(), b.data()};
      loops_of<TestType>(set)[symbol](arguments, values.data(), values.size());
      for (std::size_t cell = 0; cell < values.size(); ++cell) {
        if (same(values[cell], by_kernel(symbol, a[cell], b[cell]))) continue;
        FAIL(name(set) << ": " << primitives().functions[symbol].name << " of " << a[cell] << ", "
                       << b[cell]);
      }
    }
  }
  SUCCEED();
}

TEMPLATE_TEST_CASE("a power's bits do not depend on whether its base repeats", "", double, float) {
  constexpr std::size_t power = 9;
  Random random(4);
  const std::vector<TestType> drawn = stretches<TestType>(3);
  for (int trial = 0; trial < 300; ++trial) {
    // A constant, a row or a column, with any signs, and at times one cell that breaks the pattern.
    const std::size_t period = std::array{1, 4, 64, 128, 100, 700}[random.below(6)];
    const std::size_t stay = random.chance(0.3) ? 128 : 1;
    const std::size_t first = random.below(drawn.size() - 700);
    std::vector<TestType> a(random.between(120, 700));
    std::vector<TestType> b(a.size());
    for (std::size_t cell = 0; cell < a.size(); ++cell) {
      a[cell] = drawn[first + cell / stay % period] * (random.chance(0.5) ? 1 : -1);
      b[cell] = random.chance(0.1) ? random.between(0, 1) : random.uniform(-2, 2);
    }
    if (trial % 2 == 0) a[random.below(a.size())] = 0.3F;
    for (const simd::InstructionSet set : simd::supported()) {
      std::vector<TestType> values = a;
      const TestType* arguments[] = {values.data(), b.data()};
      loops_of<TestType>(set)[power](arguments, values.data(), values.size());
      for (std::size_t cell = 0; cell < values.size(); ++cell) {
        if (same(values[cell], by_kernel(power, a[cell], b[cell]))) continue;
        FAIL(name(set) << ": trial " << trial << ", cell " << cell);
      }
    }
  }
  SUCCEED();
}

TEMPLATE_TEST_CASE("the functions are within a few units in the last place of long double's", "",
                   double, float) {
  constexpr std::array allowed{0.501, 0.501, 0.501, 2.5,   2.5,   4.0, 2.5,
                               1.0,   0.6,   2.0,   0.501, 0.501, 0.0};
  const auto pairs = operands<TestType>();
  const auto found = results<TestType>(simd::supported().back());
  for (std::size_t symbol = 0; symbol < found.size(); ++symbol) {
    for (std::size_t cell = 0; cell < pairs[0].size(); ++cell) {
      const auto exact = by_the_paper<long double>(symbol, pairs[0][cell], pairs[1][cell]);
      const auto rounded = static_cast<TestType>(exact);
      const TestType value = found[symbol][cell];
      if (same(value, rounded)) continue;
      const TestType size = std::abs(rounded);
      const long double unit =
          std::nextafter(size, std::numeric_limits<TestType>::infinity()) - size;
      // The error of a power grows with its logarithm.
      const bool is_power = primitives().functions[symbol].name == "myPower" && size > 0;
      const double slack = is_power ? std::abs(std::log(size)) / 16 : 0;
      if (std::abs(value - exact) / unit <= allowed[symbol] + slack) continue;
      FAIL(primitives().functions[symbol].name << " of " << pairs[0][cell] << ", " << pairs[1][cell]
                                               << " is off by " << std::abs(value - exact) / unit);
    }
  }
  SUCCEED();
}

TEMPLATE_TEST_CASE("the values that programs cancel against each other are exact", "", double,
                   float) {
  const auto value = [](const char* text) {
    const Program program = read(text);
    const Node* root = program.data();
    return interpret<TestType>(root, {0, TestType(0.3), 0}, by_kernel<TestType>);
  };
  for (const char* zero :
       {"sin(0)", "tan(0)", "atan(0)", "myLog(0)", "myLog(-1)", "myPower(0,-1)",
        "minus(myPower(x,1),x)", "minus(myDivide(x,0),x)", "minus(myPower(3,2),9)", "exp(-1e30)"}) {
    CAPTURE(zero);
    CHECK(value(zero) == 0);
  }
  for (const char* one : {"cos(0)", "cos(1e-20)", "exp(0)", "myPower(0,0)", "myPower(-1,exp(1e9))",
                          "myPower(exp(1e9),0)", "sin(atan(exp(1e9)))"}) {
    CAPTURE(one);
    CHECK(value(one) == 1);
  }
}

TEST_CASE("the functions give the bits that they gave in the first release") {
  const auto digest = []<class Real>(Real /*kind*/) {
    std::uint64_t hash = 0;
    for (const std::vector<Real>& values : results<Real>(simd::InstructionSet::portable)) {
      for (const double value : values) {
        hash = evoterra::detail::combine(
            hash, std::isnan(value) ? 1 : std::bit_cast<std::uint64_t>(value));
      }
    }
    return hash;
  };
  CHECK(digest(0.0) == 0xd2850d1f2290c973U);
  CHECK(digest(0.0F) == 0xefce5d2ce4755405U);
}

}  // namespace
}  // namespace evoterra::gp::testing
