// Every registered algorithm, on every kind of genome that it is registered for.
#include <fmt/core.h>

#include <cmath>
#include <limits>

#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

using namespace evoterra;

namespace {

/// Scores any genome by its text, with every part that a score can have. One genome in eight has a
/// fitness that is not finite.
template <class Space>
struct Probe {
  using Genome = typename Space::Genome;

  Space genomes;
  bool noise = false;
  bool highest = false;
  bool bare = false;
  double failures = 0.125;

  Score fitness(const Genome& genome, Seeds seeds) const {
    Random random(detail::hash_name(genomes.text(genome)));
    const double sign = highest ? -1 : 1;
    const double a = random.uniform() + (noise ? Random(seeds.evaluation).uniform() / 4 : 0);
    const double b = random.uniform();
    if (random.chance(failures)) return {random.chance(0.5) ? std::nan("") : -sign * worst_fitness};
    if (bare) return {a};
    return {sign * (a + b), {sign * a, sign * b}, {sign * a, sign * b}, {random.uniform(), b}};
  }
  bool noisy() const { return noise; }
  bool maximize() const { return highest; }
  const Space& space() const { return genomes; }
  std::string defaults() const {
    return fmt::format(R"({{"algorithm": {{"population": 8, "ranges": [[0, 1], [0, 1]], "cells": 4,
        "reference": [{0}, {0}], "baseline": {0}}}, "stop": {{"generations": 7}}}})",
                       highest ? -2 : 2);
  }
  void declare(Settings& settings) {
    settings.add("noisy", noise, "");
    settings.add("maximize", highest, "");
    settings.add("bare", bare, "");
    settings.add("failures", failures, "");
  }
};

/// Each probe has the name of its genome.
const Registry& probes() {
  static const Registry registry = [] {
    Registry all = builtin_registry();
    const auto add = [&]<class Space>(Space space) {
      all.add(roles::problem, Space::name, "", Probe<Space>{std::move(space)});
    };
    add(ga::RealSpace{.length = 5});
    add(ga::IndexedSpace{{.length = 5}});
    add(ga::BitSpace{.length = 20});
    add(ga::IntegerSpace{.length = 8, .ranges = {{-20, 20}}});
    add(ga::PermutationSpace{.length = 12});
    add(ga::MixedSpace(R"({"a": {"log_uniform": [1e-5, 1]}, "b": {"uniform": [0, 2]},
        "c": {"integer": [1, 8]}, "d": {"choice": ["x", "y", 3]}})"));
    add(gp::Space(gp::Primitives{gp::standard_functions(), {{"x"}}}));
    const ga::RealSpace open{.length = 5, .bounded = false, .limits = {{-1, HUGE_VAL}}};
    all.add(roles::problem, "open", "", Probe<ga::RealSpace>{open});
    return all;
  }();
  return registry;
}

struct Pairing {
  std::string genome;
  std::string algorithm;  ///< Its JSON.

  std::string experiment(std::string_view problem_keys, std::string_view migration) const {
    return fmt::format(R"({{"problem": {{"type": "{}", {}}}, "algorithm": {}, "islands":
        {{"count": 3, "migration": {{"type": "{}", "interval": 2, "migrants": 2}}}}}})",
                       genome, problem_keys, algorithm, migration);
  }
};

std::vector<Pairing> pairings() {
  std::vector<Pairing> all;
  for (const auto& entry : probes().entries()) {
    if (entry.role == "algorithm") all.push_back({entry.genome, '"' + entry.name + '"'});
    if (entry.role == "emitter" && entry.name != "breeding") {
      all.push_back(
          {entry.genome, fmt::format(R"({{"type": "map_elites", "emitter": "{}"}})", entry.name)});
    }
    if (entry.role == "algorithm" && entry.genome == "real") {
      all.push_back({"open", '"' + entry.name + '"'});
    }
    if (entry.role == "selection") {
      all.push_back({"program", fmt::format(R"({{"selection": "{}"}})", entry.name)});
    }
  }
  return all;
}

/// All that a search reports at its end, but its time.
std::string ending(detail::Search& search, int threads = 1) {
  detail::Writer writer;
  writer.write(cases::finish(search, threads));
  writer.write(search.progress().evaluations);
  return writer.take();
}

}  // namespace

TEST_CASE("every algorithm on every genome gives one result for any threads and across a resume") {
  REQUIRE(pairings().size() >= 6 * 7 + 4 + 5);
  const Pairing pairing = GENERATE(from_range(pairings()));
  const std::string noise = GENERATE(R"("noisy": false)", R"("noisy": true)");
  const std::string migration = GENERATE("ring", "hfc_threshold");
  CAPTURE(pairing.genome, pairing.algorithm, noise, migration);
  const auto model = cases::read(probes(), pairing.experiment(noise, migration));
  const std::string expected = ending(*model->search(5));
  CHECK((ending(*model->search(6)) != expected));
  CHECK((ending(*model->search(5), 3) == expected));

  // Every generation is made by a new search, from the bytes that the last one saved.
  auto search = model->search(5);
  while (search->stop_reason().empty()) {
    const std::string saved = search->save().bytes;
    search = model->search(5);
    search->load(saved);
    search->advance(Team(), {});
  }
  CHECK((ending(*search) == expected));
}

TEST_CASE("an archive that is kept as a tree ends as one that is copied in every generation") {
  const auto model =
      cases::read(probes(), R"({"problem": {"type": "real"}, "stop": {"generations": 60},
      "algorithm": {"type": "map_elites", "population": 50, "cells": 40}})");
  auto copied = model->search(3);
  while (copied->stop_reason().empty()) {
    copied->load(copied->save().bytes);  // A checkpoint holds the archive as a population.
    copied->advance(Team(), {});
  }
  REQUIRE(cases::metric(copied->outcome(false), "archive_size") > 800);
  CHECK((ending(*model->search(3)) == ending(*copied)));
}

TEST_CASE("every algorithm maximises the negated scores as it minimises the scores") {
  const Pairing pairing = GENERATE(from_range(pairings()));
  CAPTURE(pairing.genome, pairing.algorithm);
  const auto low = cases::run(probes(), pairing.experiment(R"("maximize": false)", "hfc_chain"));
  const auto high = cases::run(probes(), pairing.experiment(R"("maximize": true)", "hfc_chain"));
  CHECK(low.best.score.fitness > 0);
  CHECK(low.best.score.fitness < 1);
  CHECK(high.best.score.fitness == -low.best.score.fitness);
  CHECK(high.best.genome == low.best.genome);
  for (const Metric& metric : low.metrics) {
    CHECK(metric.value > 0);
    CHECK(cases::metric(high, metric.name) == metric.value);
  }
  for (const auto& collection : low.collections) {
    if (collection.first == "population") continue;
    for (const auto& member : collection.second) CHECK(std::isfinite(member.score.fitness));
  }
}

TEST_CASE("every algorithm runs to its end when no score is finite") {
  const Pairing pairing = GENERATE(from_range(pairings()));
  CAPTURE(pairing.genome, pairing.algorithm);
  const auto outcome = cases::run(probes(), pairing.experiment(R"("failures": 1)", "ring"));
  CHECK(outcome.best.score.fitness == worst_fitness);
  for (const Metric& metric : outcome.metrics) {
    CHECK(metric.value == (metric.name.starts_with("auto.") ? 1 : 0));
  }
}

TEST_CASE("a problem that could not say that it has a fitness alone fails its run with the cause") {
  const auto run = [](const std::string& algorithm) {
    cases::run(probes(), Pairing{"bits", algorithm}.experiment(R"("bare": true)", "ring"));
  };
  CHECK_THROWS_WITH(run(R"("nsga2")"), says("without objectives, which nsga2 needs"));
  CHECK_THROWS_WITH(run(R"("map_elites")"), says("with 0 descriptors, but map_elites has ranges"));
  CHECK_THROWS_WITH(run(R"({"selection": "lexicase"})"), says("without errors by case"));
}

TEST_CASE("an algorithm that does not suit the problem is refused before any run") {
  const auto refuses = [](const char* problem, const char* algorithm, const char* message) {
    const auto json = fmt::format(R"({{"problem": {}, "algorithm": {}}})", problem, algorithm);
    CHECK_THROWS_WITH(cases::read(probes(), json), says(message));
  };
  refuses(R"("sphere")", R"("nsga2")",
          R"(algorithm.type: "nsga2" needs a problem with objectives)");
  refuses(R"("erosion_network")", R"("nsga2")", "needs a problem with objectives");
  refuses(R"("terrain_program")", R"("map_elites")", "needs a problem with descriptors");
  refuses(R"("onemax")", R"({"selection": "lexicase"})", "algorithm.selection.type: \"lexicase\"");
  refuses(R"("onemax")", R"("cma_es")",
          R"(does not fit this problem's "bits" genome, only "real")");
  refuses(R"({"type": "erosion_network", "encoding": "fitness_index"})", R"("cma_es")",
          R"(set problem.encoding to "direct")");
  refuses(R"({"type": "erosion_network", "weight_reset": {"threshold": 0.1, "rule": "permanent"}})",
          R"("cma_es")", "cannot leave small ones frozen");
  refuses(R"({"type": "sphere", "length": 2001})", R"("cma_es")", "up to 2000 genes");
  refuses(R"("sphere")", R"({"type": "cma_es", "population": 3})", "must be at least 4");
  refuses(R"("sphere")", R"({"type": "differential_evolution", "population": 3})", "from 4 to");
  refuses(R"("sphere")", R"({"type": "steady_state", "batch": 101})", "at most the population");
  refuses(R"("zdt1")", R"({"reference": [1, 1, 1]})", "each of the 2 objectives, but found 3");
  const char* const described = R"({"type": "sphere", "descriptors": 2})";
  refuses(described, R"({"type": "map_elites", "ranges": [[0, 1]]})", "each of the 2 descriptors");
  refuses(described, R"({"type": "map_elites", "ranges": [[0, 1], [1, 1]]})",
          "ranges[1]: the lower");
  refuses(described, R"({"type": "map_elites", "cells": [2, 2, 2]})", "cells: expected one number");
  refuses(described, R"({"type": "map_elites", "cells": []})", "algorithm.cells");
}
