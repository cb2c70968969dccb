#include "evoterra/fitness/custom_problem.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "command/answer.hpp"
#include "evoterra/fitness/builtin.hpp"
#include "evoterra/framework/detail/case.hpp"
#include "evoterra/framework/detail/reading.hpp"
#include "support/catch.hpp"

namespace evoterra::fitness::custom_problem_test {

using Json = nlohmann::ordered_json;

struct Log {
  std::mutex mutex;
  std::vector<std::uint64_t> seeds;
  std::set<std::uint64_t> generation_seeds;
  std::size_t interrupt_at = 0;
};

/// The sum of the genes, of either type, plus noise that is uniform in [0, parameters.noise).
struct Sum {
  std::shared_ptr<Log> log;

  template <class Genome>
  Score fitness(const Genome& genes, const Context& context) const {
    const std::scoped_lock lock(log->mutex);
    log->seeds.push_back(context.seed);
    log->generation_seeds.insert(context.generation_seed);
    if (log->seeds.size() == log->interrupt_at) throw Interrupted();
    const double noise = context.parameters.get("noise", 0.0) * Random(context.seed).uniform();
    return {.fitness = std::accumulate(genes.begin(), genes.end(), noise),
            .metrics = {{"noise", noise}},
            .failed = context.seed % 4 == 0,
            .recovered = context.seed % 8 == 0};
  }
  static bool may_fail() { return true; }
};

struct Case {
  explicit Case(std::string_view problem) {
    Registry registry = builtin_registry();
    add_problem(registry, "sum", "", Sum{log});
    Json json = Json::parse(R"({"problem": {"type": "sum", "genome": {"length": 2}},
        "algorithm": {"population": 10}, "stop": {"generations": 9}})");
    json["problem"].merge_patch(Json::parse(problem));
    const auto declare = [this](Settings& experiment) { model = detail::declare_case(experiment); };
    resolved = detail::read_settings(json, registry, ".", declare);
  }

  /// After an interruption, it goes on from a snapshot.
  detail::Outcome run(int threads = 1) {
    search = model->search(1);
    Team::lead(threads, [&](const Team& team) {
      while (search->stop_reason().empty()) {
        try {
          search->advance(team, {});
        } catch (const Interrupted&) {
          const std::string bytes = search->save().bytes;
          search = model->search(1);
          search->load(bytes);
        }
      }
    });
    return search->outcome(false);
  }

  std::shared_ptr<Log> log = std::make_shared<Log>();
  std::shared_ptr<const detail::Model> model;
  std::unique_ptr<detail::Search> search;
  detail::Resolved resolved;
};

double metric(const detail::Outcome& outcome, std::string_view name) {
  const auto found = std::ranges::find(outcome.metrics, name, &Metric::name);
  REQUIRE(found != outcome.metrics.end());
  return found->value;
}

TEST_CASE("a function is minimised or maximised within the bounds of each gene") {
  const std::string genome = R"("genome": {"bounds": [[1, 2], [10, 10]]})";
  CHECK(Case("{" + genome + "}").run().best.score.fitness == Approx(11).margin(0.1));
  CHECK(Case("{" + genome + R"(, "maximize": true})").run().best.score.fitness ==
        Approx(12).margin(0.1));
  CHECK(Case(R"({"genome": {"type": "bits"}, "maximize": true})").run().best.genome == "11");
}

TEST_CASE("a noisy score is the mean of samples that all have their own seeds") {
  Case noisy(R"({"noisy": 4, "parameters": {"noise": 1}})");
  const detail::Outcome outcome = noisy.model->assess("[1, 2]", 7);
  REQUIRE(noisy.log->seeds.size() == 4);
  double mean = 0;
  for (const std::uint64_t seed : noisy.log->seeds) mean += Random(seed).uniform() / 4;
  CHECK(outcome.best.score.fitness == Approx(3 + mean));
  CHECK(metric(outcome, "noise") == Approx(mean));
  CHECK(noisy.log->generation_seeds.size() == 4);
}

TEST_CASE("fresh samples undo the luck of the best noisy score") {
  Case noisy(R"({"genome": {"bounds": [0, 0]}, "parameters": {"noise": 1}, "maximize": true,
                 "noisy": {"samples": 2, "fresh_samples": 1200}})");
  const detail::Outcome outcome = noisy.run();
  CHECK(outcome.best.score.fitness > 0.6);
  CHECK(metric(outcome, "fresh_fitness") == Approx(0.5).margin(0.03));
  CHECK(metric(outcome, "fresh_standard_error") == Approx(std::sqrt(1 / 12.0 / 1200)).epsilon(0.1));

  const std::vector<std::uint64_t>& seeds = noisy.log->seeds;
  CHECK(noisy.search->progress().evaluations == 10 * 10 * 2);
  CHECK(seeds.size() == 10 * 10 * 2 + 1200);
  CHECK(std::set(seeds.begin(), seeds.end()).size() == seeds.size());
  const auto multiples_of = [&](std::uint64_t step) {
    return std::ranges::count_if(seeds, [&](std::uint64_t seed) { return seed % step == 0; });
  };
  CHECK(metric(outcome, "failures") == multiples_of(4));
  CHECK(metric(outcome, "recovered_failures") == multiples_of(8));
}

TEST_CASE("samples, metrics and failures are the same for any threads and across a resume") {
  const char* const problem = R"({"noisy": 3, "parameters": {"noise": 1}})";
  const detail::Outcome expected = Case(problem).run();
  Case disturbed(problem);
  disturbed.log->interrupt_at = GENERATE(5, 137, 310);  // The last is among the fresh samples.
  const detail::Outcome outcome = disturbed.run(2);
  CHECK(outcome.best.genome == expected.best.genome);
  CHECK(outcome.best.score == expected.best.score);
  CHECK(outcome.metrics == expected.metrics);
}

TEST_CASE("parameters are found by dotted keys, and a wrong one is named") {
  const Parameters parameters(R"({"wings": [{"span": 2.5}], "n": 3, "name": "a", "at": [1, 2]})");
  CHECK(parameters.get<double>("wings.0.span") == 2.5);
  CHECK(parameters.get("n", 7) == 3);
  CHECK(parameters.get("wings.1.span", 7) == 7);
  CHECK(parameters.get<std::vector<int>>("at") == std::vector{1, 2});
  CHECK(!parameters.get<std::optional<double>>("n.m"));
  CHECK(Parameters("4").get<int>("") == 4);
  CHECK_THROWS_WITH(parameters.get<int>("m"), says("problem.parameters.m: missing"));
  CHECK_THROWS_WITH(parameters.get<int>("wings.0.span"), says("expected a whole number"));
  CHECK_THROWS_WITH(parameters.get("name", 1.0), says("problem.parameters.name: expected a num"));
}

TEST_CASE("a wrong genome or noise is refused by its key") {
  CHECK_THROWS_WITH(Case(R"({"genome": null})"), says("problem.genome.length: missing"));
  CHECK_THROWS_WITH(Case(R"({"genome": {"bounds": [5, -5]}})"), says("lowest value must come"));
  CHECK_THROWS_WITH(Case(R"({"genome": {"bounds": [[0, 1], [2]]}})"), says("bounds[1]: expected"));
  CHECK_THROWS_WITH(Case(R"({"genome": {"bounds": [[0, 1], [0, 1], [0, 1]]}})"),
                    says("3 pairs for 2 genes"));
  CHECK_THROWS_WITH(Case(R"({"genome": {"bounds": [-1e308, 1e308]}})"), says("too wide"));
  CHECK_THROWS_WITH(Case(R"({"genome": {"type": "bits", "bounds": [0, 1]}})"), says("unknown key"));
  CHECK_THROWS_WITH(Case(R"({"noisy": 0})"), says("problem.noisy: samples: expected"));
  CHECK_THROWS_WITH(Case(R"({"noisy": {"sample": 2}})"), says("did you mean \"samples\""));
  CHECK_THROWS_WITH(Case(R"({"noisy": "yes"})"), says("problem.noisy: expected true"));
  CHECK_THROWS_WITH(Case(R"({"files": ["absent.csv"]})"), says("problem.files[0]: cannot read"));
}

TEST_CASE("an answer is a number or an object, as common languages print them") {
  CHECK(parse_answer("-1.5e3").fitness == -1500);
  CHECK(parse_answer(".5").fitness == 0.5);
  CHECK(parse_answer("1e-999").fitness == 0);
  for (const char* line : {"NaN", "-nan", "null", "Infinity", "-Inf", "1e999",
                           R"({"fitness": -Infinity})", R"({"fitness":null})"}) {
    CHECK(!std::isfinite(parse_answer(line).fitness));
  }
  const Score score = parse_answer(R"({"objectives": [1, 2], "errors": [NaN], "descriptors": [4],
      "a\" NaN ": 5, "ok": true, "note": "inf", "metrics": {"b": 6}})");
  CHECK(score.fitness == 3);
  CHECK(std::isnan(score.errors.at(0)));
  CHECK(score.descriptors == std::vector{4.0});
  CHECK(score.metrics == std::vector<Metric>{{"a\" NaN ", 5}, {"ok", 1}, {"b", 6}});
  for (const char* line : {"1 2", "1,5", "[1]", "\"1\"", "true", "{}", "{\"fitness", "info",
                           R"({"fitness": "1"})", R"({"fitness": 1, "objectives": 2})"}) {
    CHECK_THROWS_AS(parse_answer(line), InputError);
  }
}

}  // namespace evoterra::fitness::custom_problem_test
