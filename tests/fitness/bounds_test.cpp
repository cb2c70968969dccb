// No registered algorithm or operator hands a problem a gene that is not finite or out of bounds.
#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "evoterra/fitness/builtin.hpp"
#include "evoterra/framework/plugin.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/hard_ranges.hpp"

using namespace evoterra;

namespace {

/// Is best with one gene on either bound, and throws at an invalid gene.
struct CornerProblem {
  using Genome = ga::RealVector;

  ga::RealSpace genomes{.length = 2};

  Score fitness(const Genome& x) const {
    for (const double gene : x) {
      if (!hard_ranges::holds(genomes, gene)) throw std::domain_error(ga::RealSpace::text(x));
    }
    const double unit = std::max({-genomes.range(0)[0], genomes.range(0)[1], hard_ranges::least});
    const std::vector<double> parts{x[0] / unit, -x[1] / unit};
    return {.fitness = parts[0] + parts[1], .objectives = parts, .descriptors = parts};
  }
  const ga::RealSpace& space() const { return genomes; }
  static std::string defaults() {
    return R"({"algorithm": {"population": 12, "ranges": [[-1, 1], [-1, 1]], "cells": 3}})";
  }
  void declare(Settings& settings) {
    settings.add("range", genomes.ranges[0], "");
    settings.add("bounded", genomes.bounded, "");
  }
};

}  // namespace

TEST_CASE("every algorithm and operator keeps real genes finite and within their bounds") {
  static const Registry registry = [] {
    Registry all = builtin_registry();
    all.add(roles::problem, "corner", "", CornerProblem{});
    return all;
  }();
  const hard_ranges::Range range = GENERATE(from_range(hard_ranges::all));
  const bool bounded = GENERATE(true, false);

  using Json = nlohmann::ordered_json;
  Json seeds = Json::array();
  for (const double gene : hard_ranges::values_in(range)) {
    seeds.push_back(ga::RealSpace::text({gene, gene}));
  }
  std::size_t parts = 0;
  for (const auto& entry : registry.entries()) {
    if (entry.genome != ga::RealSpace::name) continue;
    ++parts;
    Json algorithm{{entry.role == "algorithm" ? "type" : entry.role, entry.name}};
    if (entry.role == "emitter") algorithm.update({{"type", "map_elites"}, {"baseline", 3}});
    for (const Json& first_genomes : {Json::array(), seeds}) {
      if (first_genomes.empty() && !algorithm.contains("type")) continue;
      algorithm["seed_genomes"] = first_genomes;
      const Json experiment{
          {"problem", {{"type", "corner"}, {"range", range}, {"bounded", bounded}}},
          {"algorithm", algorithm},
          {"islands", {{"count", 2}, {"migration", {{"type", "ring"}, {"interval", 3}}}}},
          {"stop", {{"generations", entry.name == "cma_es" ? 60 : 8}}}};
      CAPTURE(experiment.dump());
      CHECK_NOTHROW(cases::run(registry, experiment.dump()));
    }
  }
  CHECK(parts >= 8 + 1 + 4 + 4);  // Algorithms, initializations, crossovers and mutations.
}
