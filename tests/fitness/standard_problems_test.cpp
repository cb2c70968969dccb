#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <set>

#include "evoterra/fitness/builtin.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

using namespace evoterra;

namespace {

const Registry& standard_registry() {
  static const Registry registry = builtin_registry();
  return registry;
}

Score standard_score(const char* type, int length, const char* genome, const char* keys = "") {
  const auto json =
      fmt::format(R"({{"problem": {{"type": "{}", "length": {}{}}}}})", type, length, keys);
  return cases::read(standard_registry(), json)->assess(genome, 1).best.score;
}

detail::Outcome solved(const std::string& problem, const std::string& algorithm, int evaluations,
                       const char* keys = "") {
  return cases::run(
      standard_registry(),
      fmt::format(R"({{"problem": {}, "algorithm": {}, "stop": {{"evaluations": {}}}{}}})", problem,
                  algorithm, evaluations, keys));
}

}  // namespace

TEST_CASE("the standard problems have their textbook values, and 0 at the optimum") {
  CHECK(standard_score("sphere", 3, "1 2 -3").fitness == 14);
  CHECK(standard_score("rosenbrock", 3, "1 1 1").fitness == 0);
  CHECK(standard_score("rosenbrock", 2, "-1.2 1").fitness == Approx(24.2));
  CHECK(standard_score("rastrigin", 2, "0 0").fitness == 0);
  CHECK(standard_score("rastrigin", 2, "0.5 2").fitness == Approx(20.25 + 4));
  CHECK(standard_score("ackley", 2, "0 0").fitness == 0);
  CHECK(standard_score("ackley", 2, "1 1").fitness == Approx(3.6253849384));
  CHECK(standard_score("onemax", 5, "11010").fitness == 2);
  const Score trap = standard_score("deceptive_trap", 12, "111100000111", R"(, "errors": true)");
  CHECK(trap.fitness == 5);
  CHECK(trap.errors == std::vector<double>{0, 1, 4});
  CHECK(standard_score("sphere", 5, "1 3 1 1 4", R"(, "descriptors": 2)").descriptors ==
        std::vector<double>{2, 2});

  CHECK(standard_score("zdt1", 3, "0.25 0 0").objectives == std::vector{0.25, 0.5});
  CHECK(standard_score("zdt2", 3, "0.5 1 1").objectives[1] == Approx(10 - 0.025));
  CHECK(standard_score("zdt3", 2, "0.25 0").objectives[1] == Approx(0.25));
  const Score dtlz = standard_score("dtlz2", 3, "0.5 0 1");
  CHECK(dtlz.objectives[0] == Approx(1.25 / std::numbers::sqrt2));
  CHECK(dtlz.objectives[1] == 0);
  CHECK(dtlz.objectives[2] == Approx(1.25 / std::numbers::sqrt2));
}

TEST_CASE("a standard problem refuses settings that leave it undefined") {
  CHECK_THROWS_WITH(standard_score("sphere", 2, "", R"(, "bounds": [1, -1])"), says("lower must"));
  CHECK_THROWS_WITH(standard_score("zdt1", 1, ""), says("problem.length"));
  CHECK_THROWS_WITH(standard_score("dtlz2", 2, ""), says("problem.objectives"));
  CHECK_THROWS_WITH(standard_score("deceptive_trap", 10, ""), says("multiple of the block of 4"));
  CHECK_THROWS_WITH(standard_score("onemax", 1, "", R"(, "descriptors": 2)"), says("at most"));
}

TEST_CASE("with its defaults, every algorithm beats random search on the sphere a hundredfold") {
  const double baseline = solved(R"("sphere")", R"("random_search")", 10'000).best.score.fitness;
  CHECK(baseline < 25);  // The mean of one draw is 87.
  for (const std::string type :
       {"generational", "steady_state", "mu_plus_lambda", "differential_evolution", "cma_es"}) {
    CAPTURE(type);
    CHECK(solved(R"("sphere")", '"' + type + '"', 10'000).best.score.fitness < baseline / 100);
  }
}

TEST_CASE("rank, lexicase and parsimony selection each solve OneMax") {
  for (const std::string type : {"rank", "lexicase", "parsimony"}) {
    CAPTURE(type);
    const auto outcome = solved(R"({"type": "onemax", "length": 30, "errors": true})",
                                R"({"selection": ")" + type + R"("})", 5000);
    CHECK(outcome.best.score.fitness == 0);
  }
}

TEST_CASE("NSGA-II comes within 2% of the hypervolume of ZDT1's true front, and never beyond it") {
  const double exact = 2.0 / 3 + 0.21;  // Above f2 = 1 - sqrt(f1), up to (1.1, 1.1).
  const auto outcome = solved(R"({"type": "zdt1", "length": 8})", "{}", 10'000);
  CHECK(cases::metric(outcome, "hypervolume") > 0.98 * exact);
  CHECK(cases::metric(outcome, "hypervolume") < exact);
  CHECK(cases::metric(outcome, "front_size") == outcome.collections.at("front").size());
}

TEST_CASE("the front is drawn from all islands, and none of its members dominates another") {
  const auto outcome =
      solved(R"("zdt3")", R"({"population": 20})", 3000, R"(, "islands": {"count": 3})");
  const auto& front = outcome.collections.at("front");
  std::set<std::uint64_t> islands;
  for (std::size_t i = 1; i < front.size(); ++i) {
    CHECK(front[i - 1].score.objectives[0] < front[i].score.objectives[0]);
    CHECK(front[i - 1].score.objectives[1] > front[i].score.objectives[1]);
    islands.insert(front[i].island);
  }
  CHECK(islands.size() > 1);
}

TEST_CASE("MAP-Elites finds the best bit string of every kind") {
  // Each half has 0 to 4 bits set, which fixes the fitness: 25 cells with a mean of 4.
  const auto outcome = solved(R"({"type": "onemax", "length": 8, "descriptors": 2})",
                              R"({"type": "map_elites", "cells": 5, "baseline": 8})", 5000);
  CHECK(outcome.collections.at("archive").size() == 25);
  CHECK(cases::metric(outcome, "coverage") == 1);
  CHECK(cases::metric(outcome, "qd_score") == 25 * (8 - 4));
}

TEST_CASE("no migrant takes an elite from the archive of MAP-Elites") {
  const auto model = cases::read(standard_registry(), R"({
      "problem": {"type": "sphere", "length": 2, "descriptors": 2},
      "algorithm": {"type": "map_elites", "population": 5},
      "islands": {"count": 2, "migration": {"type": "hfc_chain", "interval": 1, "migrants": 5}}})");
  const auto search = model->search(1);
  double before = 0;
  while (search->stop_reason().empty()) {
    search->advance(Team(), {});
    const double now = cases::metric(search->outcome(false), "qd_score");
    CHECK(now >= before);
    before = now;
  }
}
