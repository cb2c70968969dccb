#include "evoterra/gp/evaluator.hpp"

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "evaluation/subtree_cache.hpp"
#include "evoterra/framework/team.hpp"
#include "plain.hpp"
#include "support/catch.hpp"

namespace evoterra::gp::testing {
namespace {

/// Random inputs on a grid, with a 0 in each for the protected functions.
template <class Real>
struct Sample {
  Sample(std::size_t rows, std::size_t columns, std::uint64_t seed = 0,
         const Primitives& known = primitives())
      : noise(draw(rows * columns, seed)),
        x(draw(columns, seed + 1)),
        y(draw(rows, seed + 2)),
        evaluator(known, rows, columns, {noise, x, y}) {}

  static std::vector<double> draw(std::size_t count, std::uint64_t seed) {
    Random random(seed);
    std::vector<double> values(count);
    for (std::size_t index = 1; index < count; ++index) values[index] = random.uniform(-3, 3);
    return values;
  }

  std::vector<Real> fast(const Program& program) const {
    std::vector<Real> values(noise.size());
    evaluator.evaluate(program, values);
    return values;
  }

  template <class Call>
  Real plain(const Program& program, std::size_t cell, const Call& call) const {
    const Node* root = program.data();
    return interpret<Real>(
        root, {Real(noise[cell]), Real(x[cell % x.size()]), Real(y[cell / x.size()])}, call);
  }

  /// Whether every `stride`th cell has the interpreter's bits, and the cache changes none.
  bool agrees(const Program& program, std::size_t stride = 1) const {
    const std::vector<Real> values = fast(program);
    for (std::size_t cell = (values.size() - 1) % stride; cell < values.size(); cell += stride) {
      if (!same(values[cell], plain(program, cell, by_kernel<Real>))) return false;
    }
    const bool finite =
        std::all_of(values.begin(), values.end(), [](Real v) { return std::isfinite(v); });
    const std::span<const Real> cached = evaluator.finite_values(program);
    return finite
               ? std::equal(values.begin(), values.end(), cached.begin(), cached.end(), same<Real>)
               : cached.empty();
  }

  std::vector<double> noise, x, y;
  Evaluator<Real> evaluator;
};

/// Programs that share many subtrees, as a population's do.
std::vector<Program> relatives(std::size_t count) {
  const Space space = whole_space();
  Random random(3);
  std::vector<Program> programs;
  while (programs.size() < count) {
    Program program{space.functions[random.below(space.functions.size())]};
    for (int left = program[0].arity; left > 0; --left) {
      const std::size_t back = random.below(20);
      const bool reuse =
          back < programs.size() && random.chance(0.7) && programs.rbegin()[back].size() < 30;
      const Program argument = reuse ? programs.rbegin()[back] : space.random_tree(0, 3, random);
      program.insert(program.end(), argument.begin(), argument.end());
    }
    programs.push_back(program);
  }
  return programs;
}

TEMPLATE_TEST_CASE("the evaluator gives a cell-by-cell interpreter's bits on 3000 programs", "",
                   double, float) {
  const Sample<TestType> sample(37, 61);  // Several tiles, none of which ends with a row.
  for (const Program& program : relatives(3000)) {
    if (!sample.agrees(program, 47)) FAIL(text_of(program));
  }
  SUCCEED();
}

TEST_CASE("the evaluator agrees with an interpreter on the C library, but for chaotic cells") {
  const Sample<double> sample(4, 5);
  std::size_t close = 0;
  for (const Program& program : relatives(3000)) {
    const std::vector<double> values = sample.fast(program);
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
      const double expected = sample.plain(program, cell, by_the_paper<double>);
      close += same(values[cell], expected) ||
               std::abs(values[cell] - expected) <= 1e-9 * (1 + std::abs(expected));
    }
  }
  CHECK(close > 0.98 * 3000 * 20);
}

TEST_CASE("grids of any shape work, and a lone terminal fills them") {
  std::vector<Program> programs = relatives(60);
  for (const char* text : {"x", "y", "noise", "0.5", "plus(1,2)"}) programs.push_back(read(text));
  for (const auto& size :
       {std::array{1, 1}, {1, 2500}, {2500, 1}, {3, 1024}, {700, 2}, {21, 128}}) {
    const Sample<double> sample(size[0], size[1]);
    for (const Program& program : programs) REQUIRE(sample.agrees(program, 13));
  }
}

TEST_CASE("evaluators and threads do not see each other's cached grids") {
  const Sample<double> first(8, 8, 10);
  const Sample<double> second(8, 8, 20);
  const Sample<float> third(8, 16, 10);  // As many bytes as the others.
  const std::vector<Program> programs = relatives(500);
  std::atomic<int> wrong = 0;
  Team::each(3, [&](const Team& /*team*/) {
    for (const Program& program : programs) {
      wrong += !first.agrees(program, 9) || !second.agrees(program, 9) || !third.agrees(program, 9);
    }
  });
  CHECK(wrong == 0);
}

TEST_CASE("a program too wide to keep its rows is computed all the same") {
  Program program;
  for (int term = 0; term < 1000; ++term) {
    const Program start = read("plus(plus(y,sin(multiply(x," + std::to_string(term) + "))),0)");
    program.insert(program.end(), start.begin(), start.end() - 1);
  }
  program.push_back(Node::constant(1));
  CHECK(Sample<double>(2, 4000).agrees(program, 997));
}

TEST_CASE("a user's function runs once for equal subtrees, on a row, and not when cached") {
  std::size_t calls = 0;
  Primitives known = primitives();
  known.functions.push_back(make_function<3>("mix", [&calls](auto a, auto b, auto t) {
    ++calls;
    return a + (b - a) * t;
  }));
  known.functions.back().cost = 100;
  const Sample<double> sample(40, 50, 0, known);

  const Program twice = parse("plus(mix(1,3,x),multiply(y,mix(1,3,x)))", known);
  CHECK(to_infix(twice, known) == "mix(1, 3, x) + y * mix(1, 3, x)");
  CHECK(sample.fast(twice)[7] == 1 + 2 * sample.x[7]);
  CHECK(calls == 50);

  calls = 0;
  for (int sibling = 0; sibling < 20; ++sibling) {
    const Program program = parse("plus(mix(x,y,noise)," + std::to_string(sibling) + ")", known);
    CHECK(sample.evaluator.finite_values(program)[0] == sibling);
  }
  CHECK(calls <= 3 * 2000);
}

TEST_CASE("a full cache keeps the grids in use, and forgets those that were never filled") {
  detail::SubtreeCache cache(2 * 64);
  const std::array keys{detail::Key{1, 1}, detail::Key{2, 2}, detail::Key{3, 3}};
  cache.begin(64);
  const void* first = cache.claim(keys[0]);
  CHECK(cache.claim(keys[1]) != first);
  CHECK(cache.claim(keys[2]) == nullptr);
  cache.commit();

  cache.begin(64);
  CHECK(cache.find(keys[0]) == first);
  CHECK(cache.claim(keys[2]) != first);
  cache.begin(64);
  CHECK(cache.find(keys[0]) == first);
  CHECK(cache.find(keys[1]) == nullptr);
  CHECK(cache.find(keys[2]) == nullptr);
}

TEST_CASE("inputs and programs that do not fit are refused") {
  const std::vector<double> two(2);
  CHECK_THROWS_AS(Evaluator<double>(primitives(), 2, 2, {two, two, two}), std::invalid_argument);
  const Evaluator<double> evaluator(primitives(), 2, 2, {{}, two, two});
  CHECK_THROWS_AS(evaluator.finite_values(read("noise")), std::invalid_argument);
  CHECK_THROWS_AS(evaluator.finite_values({}), std::invalid_argument);
  CHECK_THROWS_AS(evaluator.finite_values({primitives().function_node(0)}), std::invalid_argument);
}

}  // namespace
}  // namespace evoterra::gp::testing
