// Integer, permutation and mixed genomes, and their operators.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "evoterra/ga/mixed.hpp"
#include "evoterra/ga/permutation.hpp"
#include "evoterra/io/error.hpp"
#include "spaces/relaxed_operators.hpp"
#include "support/catch.hpp"

namespace evoterra::ga::spaces_test {

using Orders = std::set<IntegerVector>;

const MixedSpace& tuning() {
  static const MixedSpace space(
      R"({"rate": {"log_uniform": [1e-4, 1]}, "width": {"uniform": [0, 2]},
      "layers": {"integer": [1, 8]}, "kind": {"choice": ["a", "b \"", null, {"y": 1, "x": [2]}]},
      "batch": {"choice": [16, 32, 64.5]}})");
  return space;
}

/// Every result that `change` gives in many tries.
template <class Change>
Orders results_of(const IntegerVector& start, const Change& change) {
  Orders all;
  Random random(1);
  for (int attempt = 0; attempt < 500; ++attempt) {
    IntegerVector genome = start;
    change(genome, random);
    all.insert(genome);
  }
  return all;
}

template <class Crossover>
Orders children_of(const IntegerVector& parent, const IntegerVector& mate) {
  return results_of(
      parent, [&](IntegerVector& child, Random& random) { Crossover{}(child, mate, random); });
}

TEST_CASE("each mutation of a permutation reaches exactly the neighbours that define it") {
  const IntegerVector start{0, 1, 2, 3};
  CHECK(results_of(start, SwapMutation{}) ==
        Orders{{1, 0, 2, 3}, {2, 1, 0, 3}, {3, 1, 2, 0}, {0, 2, 1, 3}, {0, 3, 2, 1}, {0, 1, 3, 2}});
  CHECK(results_of(start, InversionMutation{}) ==
        Orders{{1, 0, 2, 3}, {2, 1, 0, 3}, {3, 2, 1, 0}, {0, 2, 1, 3}, {0, 3, 2, 1}, {0, 1, 3, 2}});
  Orders moved{{1, 0, 2, 3}, {1, 2, 0, 3}, {1, 2, 3, 0}, {0, 2, 1, 3}, {0, 2, 3, 1},
               {2, 0, 1, 3}, {0, 1, 3, 2}, {3, 0, 1, 2}, {0, 3, 1, 2}};
  CHECK(results_of(start, InsertionMutation{}) == moved);
  moved.insert({2, 3, 0, 1});
  CHECK(results_of(start, InsertionMutation{.items = 9}) == moved);
}

TEST_CASE("order and partially mapped crossover give the children worked out by hand") {
  const IntegerVector parent{0, 1, 2, 3, 4, 5, 6, 7, 8};
  const IntegerVector mate{3, 4, 1, 0, 7, 6, 5, 8, 2};
  // With the stretch from place 3 to place 6.
  CHECK(children_of<OrderCrossover>(parent, mate).contains({1, 0, 7, 3, 4, 5, 6, 8, 2}));
  CHECK(children_of<PartiallyMappedCrossover>(parent, mate).contains({3, 1, 2, 0, 7, 6, 5, 4, 8}));
  CHECK(children_of<OrderCrossover>(parent, parent) == Orders{parent});
  CHECK(children_of<PartiallyMappedCrossover>(parent, parent) == Orders{parent});
}

TEST_CASE("edge crossover keeps a trip that both parents share, and else takes few new edges") {
  CHECK(children_of<EdgeCrossover>({0, 1, 2, 3, 4}, {3, 2, 1, 0, 4}) ==
        Orders{{0, 1, 2, 3, 4}, {0, 4, 3, 2, 1}});
  Random random(2);
  std::size_t foreign = 0;
  for (int attempt = 0; attempt < 20; ++attempt) {
    IntegerVector child = RandomPermutation{100}(random);
    const IntegerVector mate = RandomPermutation{100}(random);
    std::set<std::pair<std::int64_t, std::int64_t>> edges;
    for (std::size_t i = 0; i < 100; ++i) {
      edges.insert(std::minmax(child[i], child[(i + 1) % 100]));
      edges.insert(std::minmax(mate[i], mate[(i + 1) % 100]));
    }
    EdgeCrossover{}(child, mate, random);
    for (std::size_t i = 1; i < 100; ++i)
      foreign += 1 - edges.count(std::minmax(child[i - 1], child[i]));
  }
  CHECK(foreign < 20 * 6);  // A random order would have 95 in each child.
}

TEST_CASE("every operator turns permutations of any length into permutations") {
  Random random(3);
  for (std::size_t attempt = 0; attempt < 300; ++attempt) {
    const RandomPermutation draw{1 + attempt % 12};
    IntegerVector genome = draw(random);
    const IntegerVector mate = draw(random);
    OrderCrossover{}(genome, mate, random);
    PartiallyMappedCrossover{}(genome, draw(random), random);
    EdgeCrossover{}(genome, mate, random);
    InversionMutation{}(genome, random);
    SwapMutation{}(genome, random);
    InsertionMutation{.items = 4}(genome, random);
    REQUIRE(std::ranges::is_permutation(genome, mate));
  }
}

TEST_CASE("what is no permutation, or out of bounds, is refused with the gene and the cause") {
  const PermutationSpace orders{3};
  CHECK(orders.parse("2 0 1.0") == IntegerVector{2, 0, 1});
  CHECK_THROWS_WITH(orders.check({2, 0, 2}), says("no permutation: genes 0 and 2 are both 2"));
  CHECK_THROWS_WITH(orders.check({0, 1}), says("no permutation: expected 3 whole numbers"));
  CHECK_THROWS_WITH(orders.parse("[1,2,3]"), says("gene 2: expected a whole number from 0 to 2"));
  const IntegerSpace integers{2, {{-5, 5}, {0, 1'000'000'000'000'000}}};
  CHECK(IntegerSpace::text(integers.parse("-5, 1e15")) == "[-5,1000000000000000]");
  CHECK_THROWS_WITH(integers.parse("[0.5,1]"), says("gene 0: expected a whole number, but found"));
  CHECK_THROWS_WITH(integers.check({6, 0}), says("from -5 to 5, but found 6"));
  CHECK_THROWS_WITH(BitSpace{2}.check({0, 2}), says("bit 1: expected 0 or 1, but found 2"));
  CHECK_THROWS_WITH(RealSpace{.length = 1}.check({std::nan("")}), says("a finite number"));
}

TEST_CASE("a mixed genome is an object by name, whose choices stand as their values") {
  const MixedVector x = tuning().parse(
      R"({"batch": 32.0, "kind": {"x": [2], "y": 1}, "layers": 3, "width": 2, "rate": 0.01})");
  CHECK(tuning().text(x) ==
        R"({"rate":0.01,"width":2.0,"layers":3,"kind":{"y":1,"x":[2]},"batch":32})");
  CHECK(x.number("rate") == 0.01);
  CHECK(x.integer("layers") == 3);
  CHECK(x.integer("batch") == 32);
  CHECK(tuning().lowest().text("kind") == "a");
  CHECK_THROWS_WITH(x.number("layer"), says(R"(did you mean "layers")"));
  CHECK_THROWS_WITH(x.number("kind"), says("no number"));
  CHECK_THROWS_WITH(x.integer("rate"), says("no whole number"));
  CHECK_THROWS_WITH(x.text("rate"), says("no choice"));

  const auto refuses = [](const char* text, const char* message) {
    CHECK_THROWS_WITH(tuning().parse(text), says(message));
  };
  refuses(R"({"batch": 1})", R"("batch": expected one of the choices 16, 32, 64.5, but found 1)");
  refuses(R"({"layers": 2.5})", "a whole number from 1 to 8, but found 2.5");
  refuses(R"({"width": "1"})", R"(a number from 0 to 2, but found "1")");
  refuses(R"({"rate": 1})", R"(variable "width": expected a number from 0 to 2, but found none)");
  refuses(R"({"depth": 1})", R"(there is no variable "depth")");
  refuses("[1]", "expected an object such as {");
}

TEST_CASE("random mixed genomes are uniform in value, logarithm or choice, and read back") {
  Random random(4);
  std::map<std::string, int> counts;
  for (int attempt = 0; attempt < 800; ++attempt) {
    const MixedVector x = RandomValues<MixedSpace>{tuning()}(random);
    if (attempt < 50) REQUIRE(tuning().parse(tuning().text(x)) == x);
    counts["lowest decade"] += x.number("rate") < 1e-3 ? 1 : 0;
    counts["first quarter"] += x.number("width") < 0.5 ? 1 : 0;
    counts["both ends"] += x.integer("layers") % 7 == 1 ? 1 : 0;
    ++counts[x.text("kind")];
  }
  REQUIRE(counts.size() == 7);
  for (const auto& count : counts) CHECK(count.second == Approx(200).margin(45));
}

TEST_CASE("a mutated whole number always moves, and a choice goes as often to any other") {
  const MixedSpace& space = tuning();
  const RelaxedMutation<MixedSpace> mutation{
      {.space = relaxed(space), .step = Step::polynomial, .gene_probability = 1, .eta = 1000},
      space};
  Random random(5);
  std::map<std::string, int> kinds;
  for (int attempt = 0; attempt < 600; ++attempt) {
    MixedVector x = space.lowest();
    mutation(x, random);
    REQUIRE_NOTHROW(space.check(x));
    REQUIRE(x.integer("layers") == 2);
    REQUIRE(x.number("batch") == 32);
    ++kinds[x.text("kind")];
  }
  REQUIRE(kinds.size() == 3);
  for (const auto& count : kinds) CHECK(count.second == Approx(200).margin(45));
}

TEST_CASE("crossover gives a choice of one of the parents, and a reset any other value") {
  const MixedSpace& space = tuning();
  const RelaxedCrossover<MixedSpace> crossover{{.space = relaxed(space), .eta = 0}, space};
  MixedVector mate = space.lowest();
  mate[3] = 3;
  Random random(6);
  std::set<double> kinds;
  for (int attempt = 0; attempt < 100; ++attempt) {
    MixedVector x = space.lowest();
    crossover(x, mate, random);
    kinds.insert(x[3]);
    REQUIRE(x.number("rate") == 1e-4);
  }
  CHECK(kinds == std::set<double>{0, 3});
  CHECK(results_of({0, 7}, ResetMutation<IntegerSpace>{{2, {{-1, 2}, {7, 7}}}, 1}) ==
        Orders{{-1, 7}, {1, 7}, {2, 7}});
}

}  // namespace evoterra::ga::spaces_test
