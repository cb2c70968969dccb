#include "evoterra/experiments/sweep.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

namespace trial {

TEST_CASE("a program's sweep gives its runs, histories, populations and artifacts") {
  Trial trial;
  const std::string path = trial.path("study.json");
  std::ofstream(path) << trial.experiment(R"({"record": {"population": true}})").text();
  ExperimentOptions options{.output = trial.path(), .overrides = {"repeats=2"}, .parts_id = "a"};
  const SweepResults results = run_experiment(path, trial.registry(), options);

  const std::vector<RunResult> runs = results.runs();
  REQUIRE(runs.size() == 4);
  CHECK(results.runs_left() == 0);
  const RunResult& last = runs.back();
  CHECK((last.done && last.run == 3 && last.case_number == 1 && last.repeat == 1));
  CHECK(last.swept == std::map<std::string, std::string>{{"problem.length", "9"}});
  CHECK(last.best.size() == 9);
  CHECK(last.metrics.at("first") == last.best.front());
  CHECK(nlohmann::json::parse(results.settings(3))["problem"]["length"] == 9);
  CHECK(results.history(3).size() == 11);
  CHECK(results.history(3).back().evaluations == last.evaluations);
  CHECK(results.individuals(3, "population").size() == 10);
  CHECK(results.individuals(3, "front").empty());
  CHECK(results.artifacts(3).at(0).values ==
        std::vector<double>(last.best.begin(), last.best.end()));
  CHECK_THROWS_AS(results.history(4), InputError);

  trial.probe.evaluations = 0;
  CHECK(run_experiment(path, trial.registry(), options).runs().back().id == last.id);
  CHECK(trial.probe.evaluations == 0);
  options.parts_id = "b";
  CHECK_THROWS_WITH(run_experiment(path, trial.registry(), options),
                    says("program has other contents"));
}

}  // namespace trial
