// NSGA-III, MOEA/D, and the emitters of MAP-Elites.
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/framework/detail/directions.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

using namespace evoterra;

namespace {

using ScoreOfGenes = std::function<Score(const ga::RealVector&)>;

struct UnitCube {
  using Genome = ga::RealVector;

  ScoreOfGenes score_of;

  Score fitness(const Genome& x) const { return score_of(x); }
  ga::RealSpace space() const { return {.length = 4, .ranges = {{0, 1}}}; }
};

detail::Outcome on_cube(const UnitCube& problem, const std::string& algorithm, int generations) {
  static const Registry builtin = builtin_registry();
  Registry registry = builtin;
  registry.add(roles::problem, "cube", "", problem);
  return cases::run(
      registry,
      fmt::format(R"({{"problem": "cube", "algorithm": {{{}}}, "stop": {{"generations": {}}}}})",
                  algorithm, generations));
}

/// Its front is the triangle on which the objectives add up to 1, before they are scaled.
ScoreOfGenes triangle(double first_scale = 1, double last_scale = 1) {
  return [=](const ga::RealVector& x) {
    const double sum = 1 + std::pow(x[2] - 0.5, 2) + std::pow(x[3] - 0.5, 2);
    return Score{
        sum,
        {first_scale * sum * x[0] * x[1], sum * x[0] * (1 - x[1]), last_scale * sum * (1 - x[0])}};
  };
}

Score bowl_by_first_genes(const ga::RealVector& x) {
  return {.fitness = std::pow(x[2] - 0.8, 2) + std::pow(x[3] - 0.8, 2),
          .descriptors = {x[0], x[1]}};
}

std::string archive_by(const std::string& emitter, int cells, int population = 24) {
  return fmt::format(R"("type": "map_elites", "ranges": [[0, 1], [0, 1]], "cells": {},
      "baseline": 2, "population": {}, "emitter": {})",
                     cells, population, emitter);
}

}  // namespace

TEST_CASE("there are as many different directions as are asked for, for any objectives") {
  const std::size_t objectives = GENERATE(2, 3, 5, 12);
  const std::size_t count = GENERATE(1, 2, 3, 7, 15, 40);
  CAPTURE(objectives, count);
  const auto directions = detail::spread_directions(objectives, count);
  REQUIRE(directions.size() == count);
  double least_gap = 1;
  for (const std::vector<double>& weights : directions) {
    CHECK(std::ranges::min(weights) >= 0);
    CHECK(std::accumulate(weights.begin(), weights.end(), 0.0) == Approx(1));
    for (const auto* other = &weights + 1; other != directions.data() + count; ++other) {
      double gap = 0;
      for (std::size_t i = 0; i < objectives; ++i) gap += std::abs(weights[i] - (*other)[i]);
      least_gap = std::min(least_gap, gap);
    }
  }
  CHECK(least_gap > (objectives == 2 ? 0.05 : 0.15));
}

TEST_CASE("a lattice of directions has a binomial size") {
  CHECK(detail::direction_lattice(3, 91).size() == 91);
  CHECK(detail::direction_lattice(3, 90).size() == 78);
  CHECK(detail::direction_lattice(5, 300).size() == 210);
  CHECK(detail::direction_lattice(2, 3) ==
        std::vector<std::vector<double>>{{1, 0}, {0.5, 0.5}, {0, 1}});
}

TEST_CASE("NSGA-III and MOEA/D reach each direction with objectives a million times apart") {
  const std::string type = GENERATE("nsga3", "moead");
  CAPTURE(type);
  const auto outcome =
      on_cube({triangle(1e6, 1e-6)}, fmt::format(R"("type": "{}", "population": 15)", type), 150);
  std::set<std::vector<double>> reached;  // In quarters, the lattice's steps.
  for (const detail::Member& member : outcome.collections.at("population")) {
    const std::vector<double>& scaled = member.score.objectives;
    std::vector quarters{4 * scaled[0] / 1e6, 4 * scaled[1], 4 * scaled[2] * 1e6};
    for (double& value : quarters) {
      CHECK(std::abs(value - std::round(value)) < 0.3);
      value = std::round(value);
    }
    reached.insert(quarters);
  }
  CHECK(reached.size() == 15);
}

TEST_CASE("the objectives' units change no choice of NSGA-III or MOEA/D") {
  const std::string algorithm =
      fmt::format(R"("type": "{}", "population": 17)", GENERATE("nsga3", "moead"));
  const auto plain = on_cube({triangle()}, algorithm, 20).collections.at("population");
  const auto scaled = on_cube({triangle(0x1p900, 0x1p-40)}, algorithm, 20);
  for (std::size_t i = 0; i < plain.size(); ++i) {
    CHECK(scaled.collections.at("population").at(i).genome == plain[i].genome);
  }
}

TEST_CASE("NSGA-III and MOEA/D keep any population, also if the objectives never differ") {
  const std::size_t population = GENERATE(1, 2, 5, 23);
  const std::string algorithm =
      fmt::format(R"("type": "{}", "population": {})", GENERATE("nsga3", "moead"), population);
  const ScoreOfGenes score_of = GENERATE(triangle(), ScoreOfGenes([](const auto& /*x*/) {
                                           return Score{1, {2, 2, 2, 2}};
                                         }),
                                         ScoreOfGenes([](const auto& x) {
                                           return Score{x[0], {x[0]}};
                                         }),
                                         ScoreOfGenes([](const auto& x) {
                                           return Score{1, {(x[0] * 2 - 1) * 1.7e308, -x[0]}};
                                         }));
  CHECK(on_cube({score_of}, algorithm, 5).collections.at("population").size() == population);
}

TEST_CASE("NSGA-III and MOEA/D keep a seeded true front, in whatever order it is given") {
  const std::string algorithm = fmt::format(
      R"("type": "{}", "population": 6, "seed_genomes": ["0 0 0.5 0.5", "0.5 1 0.5 0.5",
         "1 0 0.5 0.5", "1 1 0.5 0.5", "1 0.5 0.5 0.5", "0.5 0 0.5 0.5"])",
      GENERATE("nsga3", "moead"));
  CAPTURE(algorithm);
  const auto outcome = on_cube({triangle()}, algorithm, 1);
  CHECK(cases::metric(outcome, "front_size") == 6);
  for (const detail::Member& member : outcome.collections.at("front")) {
    CHECK(member.score.fitness == 1);
  }
}

TEST_CASE("a front and an archive find a small feasible region, and hold nothing else") {
  const std::string algorithm =
      GENERATE(as<std::string>{}, R"("type": "nsga3", "population": 15)",
               R"("type": "moead", "population": 15)",
               archive_by(R"({"type": "line", "sigma": 0.05})", 5), archive_by(R"("cma_mae")", 5));
  CAPTURE(algorithm);
  const auto constrained = [](const ga::RealVector& x) {
    Score score = triangle()(x);
    score.descriptors = {x[0], x[1]};
    score.constraints = {x[2] - 0.03, 0.97 - x[3]};
    return score;
  };
  const auto outcome = on_cube({constrained}, algorithm, 120);
  const auto& kept =
      outcome.collections.at(outcome.collections.contains("front") ? "front" : "archive");
  CHECK(kept.size() >= 4);
  for (const detail::Member& member : kept) {
    const ga::RealVector x = UnitCube().space().parse(member.genome);
    CHECK((x[2] <= 0.03 && x[3] >= 0.97));
  }
}

TEST_CASE("with any emitter, the archive holds each cell's best ever, within the bounds") {
  const std::string emitter = GENERATE(R"("line")", R"({"type": "cma_mae", "batch": 7})");
  CAPTURE(emitter);
  std::map<std::pair<int, int>, double> best;
  const auto cell = [](const Score& score) {
    return std::pair(std::min(3, int(score.descriptors[0] * 4)),
                     std::min(3, int(score.descriptors[1] * 4)));
  };
  bool within = true;
  const auto watched = [&](const ga::RealVector& x) {
    Score score = bowl_by_first_genes(x);
    double& known = best.try_emplace(cell(score), worst_fitness).first->second;
    known = std::min(known, score.fitness);
    within = within && std::ranges::min(x) >= 0 && std::ranges::max(x) <= 1;
    return score;
  };
  const auto outcome = on_cube({watched}, archive_by(emitter, 4), 150);
  CHECK(within);
  REQUIRE(outcome.collections.at("archive").size() == 16);
  for (const detail::Member& elite : outcome.collections.at("archive")) {
    CHECK(elite.score.fitness == best.at(cell(elite.score)));
  }
  CHECK(cases::metric(outcome, "qd_score") > 16 * (2 - 0.02));
}

TEST_CASE("CMA-MAE only optimises if its thresholds stay, and explores if they follow") {
  const auto with_rate = [](double rate) {
    const auto bowl = [](const ga::RealVector& x) {
      Score score = bowl_by_first_genes(x);
      score.fitness += std::pow(x[0] - 0.5, 2) + std::pow(x[1] - 0.5, 2);
      return score;
    };
    const auto emitter = fmt::format(R"({{"type": "cma_mae", "learning_rate": {}}})", rate);
    return on_cube({bowl}, archive_by(emitter, 20, 12), 80);
  };
  const auto still = with_rate(0);
  const auto following = with_rate(0.5);
  CHECK(still.best.score.fitness < 1e-10);
  CHECK(cases::metric(following, "coverage") > 2 * cases::metric(still, "coverage"));
}

TEST_CASE("without its isotropic step, the line emitter stays on the line between two elites") {
  const std::string seeds = R"(, "seed_genomes": ["0.4 0.4 0.5 0.5", "0.5 0.6 0.5 0.5"])";
  const auto outcome = on_cube({bowl_by_first_genes},
                               archive_by(R"({"type": "line", "sigma": 0})", 100, 2) + seeds, 20);
  CHECK(outcome.collections.at("archive").size() > 8);
  for (const detail::Member& elite : outcome.collections.at("archive")) {
    CHECK(elite.score.descriptors[1] - 0.4 ==
          Approx(2 * (elite.score.descriptors[0] - 0.4)).margin(1e-12));
  }
}
