#include "evoterra/experiments/detail/experiment.hpp"

#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "support/catch.hpp"
#include "support/counting.hpp"

using namespace evoterra;
using detail::Experiment;

namespace {

using Texts = std::vector<std::string>;

/// The counting problem, with these further members.
Experiment counting_with(const std::string& members, const Texts& overrides = {}) {
  return Experiment::parse(R"({"problem": "count", )" + members + '}', ".", "test.json", overrides,
                           counting::registry());
}

Texts described(const Experiment& experiment) {
  Texts cases;
  for (std::size_t i = 0; i < experiment.case_count(); ++i) cases.push_back(experiment.describe(i));
  return cases;
}

/// What each case has at a JSON pointer, as a JSON list.
std::string resolved_at(const Experiment& experiment, const std::string& pointer) {
  nlohmann::json values;
  for (std::size_t i = 0; i < experiment.case_count(); ++i) {
    const auto settings = nlohmann::json::parse(experiment.read_case(i).settings);
    values.push_back(settings.at(nlohmann::json::json_pointer(pointer)));
  }
  return values.dump();
}

Texts ids_of(const Experiment& experiment) {
  Texts ids;
  for (std::size_t i = 0; i < experiment.run_count(); ++i) ids.push_back(experiment.run(i).id);
  return ids;
}

std::vector<double> drawn(const Experiment& experiment, std::size_t key) {
  std::vector<double> values;
  for (std::size_t i = 0; i < experiment.case_count(); ++i) {
    values.push_back(experiment.swept_values(i)[key].number);
  }
  return values;
}

constexpr const char* two_axes = R"("sweep": {"grid": {
    "problem.length": {"short": 3, "long": 9}, "algorithm.population": [10, 30]}})";

constexpr const char* whole_objects = R"("sweep": {"grid": {"algorithm.selection":
    ["tournament", {"type": "tournament", "size": 4}]}})";

constexpr const char* labelled_cases = R"("sweep": {"cases": {
    "plain": {}, "big": {"problem.length": 20, "algorithm": {"population": 40}}}})";

}  // namespace

TEST_CASE("a grid keeps the file's order, with the last axis fastest and repeats faster still") {
  const Experiment experiment = counting_with(two_axes, {"repeats=3"});
  CHECK(resolved_at(experiment, "/problem/length") == "[3,3,9,9]");
  CHECK(resolved_at(experiment, "/algorithm/population") == "[10,30,10,30]");
  CHECK(experiment.describe(2) == "problem.length=long, algorithm.population=10");
  CHECK_FALSE(experiment.swept_keys()[0].numeric);
  CHECK(experiment.swept_keys()[1].numeric);
  CHECK(experiment.run_count() == 12);
  CHECK(experiment.run(7).case_number == 2);
  CHECK(experiment.run(7).repeat == 1);
  CHECK(experiment.name() == "test");
}

TEST_CASE("a swept object replaces what stood there, and a swept key within it comes on top") {
  const Experiment experiment = counting_with(R"(
      "algorithm": {"elites": 5},
      "sweep": {"grid": {"algorithm.selection.size": [2, 3], "algorithm": [{"population": 8}]}})");
  CHECK(resolved_at(experiment, "/algorithm/elites") == "[1,1]");
  CHECK(resolved_at(experiment, "/algorithm/selection/size") == "[2,3]");
}

TEST_CASE("listed cases, samples and a grid give their product") {
  const Experiment experiment = counting_with(R"("sweep": {
      "grid": {"algorithm.elites": [0, 2]},
      "random": {"samples": 2, "keys": {"problem.noise": {"uniform": [0, 1]}}},
      "cases": [{"problem.length": 4}, {}]})");
  CHECK(drawn(experiment, 0) == std::vector<double>{4, 4, 4, 4, 12, 12, 12, 12});
  const std::vector<double> noise = drawn(experiment, 1);
  const double a = noise[0], b = noise[2];
  CHECK(a != b);
  CHECK(noise == std::vector{a, a, b, b, a, a, b, b});
  CHECK(drawn(experiment, 2) == std::vector<double>{0, 2, 0, 2, 0, 2, 0, 2});
}

TEST_CASE("random samples follow their distributions, and outlast more samples and more keys") {
  const std::string sweep = R"("sweep": {"random": {"samples": 600, "keys": {
      "problem.noise": {"log_uniform": [0.01, 100]},
      "algorithm.mutation.probability": {"uniform": [0.5, 0.7]},
      "problem.length": {"integer": [2, 4]}, "algorithm.elites": {"choice": [0, 5]}}}})";
  const Experiment many = counting_with(sweep);
  const auto share_below = [&](std::size_t key, double bound) {
    return std::ranges::count_if(drawn(many, key), [=](double x) { return x < bound; }) / 600.0;
  };
  CHECK(std::abs(share_below(0, 0.1) - 0.25) < 0.06);
  CHECK(std::abs(share_below(1, 0.65) - 0.75) < 0.06);
  CHECK(share_below(1, 0.7) - share_below(1, 0.5) == 1);
  const std::vector<double> lengths = drawn(many, 2);
  CHECK(std::set(lengths.begin(), lengths.end()) == std::set<double>{2, 3, 4});
  CHECK(std::abs(share_below(3, 1) - 0.5) < 0.06);

  const Texts few = ids_of(counting_with(sweep, {"sweep.random.samples=5"}));
  CHECK(std::equal(few.begin(), few.end(), ids_of(many).begin()));
  const std::vector<double> alone =
      drawn(counting_with(sweep, {R"(sweep.random={"samples": 5, "keys": {}})",
                                  R"(sweep.random.keys.problem.length={"integer": [2, 4]})"}),
            0);
  CHECK(std::equal(alone.begin(), alone.end(), lengths.begin()));
  CHECK(ids_of(counting_with(sweep, {"sweep.random.samples=5", "sweep.random.seed=2"})) != few);
}

TEST_CASE("repeats have seeds of their own, which all cases share") {
  const Experiment experiment = counting_with(two_axes, {"repeats=500"});
  const Experiment next_seed = counting_with(two_axes, {"repeats=500", "seed=2"});
  std::set<std::uint64_t> seeds;
  for (std::size_t repeat = 0; repeat < 500; ++repeat) {
    REQUIRE(experiment.run(repeat).seed == experiment.run(1500 + repeat).seed);
    seeds.insert({experiment.run(repeat).seed, next_seed.run(repeat).seed});
  }
  CHECK(seeds.size() == 1000);
  CHECK(*seeds.rbegin() < std::uint64_t{1} << 53U);
}

TEST_CASE("an id is the same in every release") {
  const Experiment experiment = counting_with(R"("stop": {"generations": 5})");
  CHECK(experiment.read_case(0).identity ==
        R"({"problem":{"type":"count"},"stop":{"generations":5}})");
  // By NumPy's Philox and Python's uuid.uuid5.
  CHECK(experiment.run(0).seed == 956408838402094U);
  CHECK(experiment.run(0).id == "e3ba57ea1bc17a72");
}

TEST_CASE("an id depends on the settings and the seed, and not on how the file says them") {
  const std::string id = counting_with(two_axes).run(3).id;
  const std::string plain = R"("name": "other", "repeats": 4, "checkpoint": 1,
      "record": {"every": 5}, "algorithm": {"elites": 1, "population": 30.0})";
  CHECK(counting_with(plain, {"problem.length=9"}).run(0).id == id);
  CHECK(counting_with(plain, {"problem.length=8"}).run(0).id != id);
  CHECK(counting_with(plain, {"problem.length=9", "seed=2"}).run(0).id != id);

  const Texts alike = ids_of(counting_with(R"("sweep": {"cases": [{}, {"problem.length": 12}]})"));
  CHECK(alike == Texts(2, alike[0]));
}

TEST_CASE("an input file counts by its contents, wherever it lies") {
  struct Reading : counting::CountLetters {
    std::string path;
    void declare(Settings& settings) { settings.add("file", path, input_file(), ""); }
  };
  Registry registry = counting::registry();
  registry.add(roles::problem, "reading", "", Reading{});
  const auto folder =
      std::filesystem::temp_directory_path() / ("evoterra" + std::to_string(getpid()));
  std::filesystem::create_directory(folder);
  std::ofstream(folder / "a") << "one";
  std::ofstream(folder / "b") << "one";
  std::ofstream(folder / "c") << "two";
  std::ofstream(folder / "e.json")
      << R"({"problem": "reading", "sweep": {"grid": {"problem.file": ["a", "b", "c"]}}})";

  const Experiment experiment = Experiment::load(folder / "e.json", {}, registry);
  CHECK(experiment.run(0).id == experiment.run(1).id);
  CHECK(experiment.run(0).id != experiment.run(2).id);
  const detail::HashedFile file = experiment.read_case(0).files.at(0);
  CHECK(file.key == "problem.file");
  CHECK(std::filesystem::equivalent(file.path, folder / "a"));
  CHECK(file.hash == "3dd11255d5835504b8175b595590aeae");
  std::filesystem::remove_all(folder);
}

TEST_CASE("setting a swept key pins its axis, by label or by value") {
  const Texts pinned{"problem.length=long, algorithm.population=7"};
  CHECK(described(counting_with(two_axes, {"problem.length=long", "algorithm.population=7"})) ==
        pinned);
  CHECK(described(counting_with(two_axes, {"problem.length=9", "algorithm.population=7"})) ==
        pinned);
  CHECK(resolved_at(counting_with(two_axes, {"problem.length=5"}), "/problem/length") == "[5,5]");
  CHECK_THROWS_WITH(counting_with(two_axes, {"problem.length=lnog"}),
                    R"(test.json: --set problem.length: unknown label "lnog" )"
                    R"((did you mean "long"? accepted: "short", "long"))");
  CHECK(
      counting_with(
          R"("sweep": {"random": {"samples": 9, "keys": {"problem.noise": {"uniform": [0, 1]}}}})",
          {"problem.noise=2"})
          .case_count() == 1);
}

TEST_CASE("a key that is set holds in every case, whether it is above or below a swept one") {
  CHECK(resolved_at(counting_with(two_axes, {R"(algorithm={"elites": 3})"}),
                    "/algorithm/population") == "[20,20]");
  CHECK(resolved_at(counting_with(whole_objects, {"algorithm.selection.size=2"}),
                    "/algorithm/selection/size") == "[2,2]");
  CHECK(resolved_at(counting_with(labelled_cases, {"algorithm.population=6"}),
                    "/algorithm/population") == "[6,6]");
  CHECK(resolved_at(counting_with(labelled_cases, {"problem=count"}), "/problem/length") ==
        "[12,12]");
}

TEST_CASE("a listed case is picked by its label or its position") {
  CHECK(resolved_at(counting_with(labelled_cases, {"label=big"}), "/problem/length") == "[20]");
  const std::string listed =
      R"("sweep": {"cases": [{"problem.length": 1}, {"problem.length": 2}]})";
  CHECK(described(counting_with(listed, {"label=1"})) == Texts{"problem.length=2"});
  CHECK(described(counting_with(listed, {"problem.length=7"})) == Texts{"problem.length=7"});
}

TEST_CASE("a key may lead into a list") {
  const Experiment experiment = counting_with(R"("islands": {"count": 2, "algorithms": [{}, {}]},
      "sweep": {"grid": {"islands.algorithms[1].elites": [2, 3]}})");
  CHECK(resolved_at(experiment, "/islands/algorithms/0/elites") == "[1,1]");
  CHECK(resolved_at(experiment, "/islands/algorithms/1/elites") == "[2,3]");
}

TEST_CASE("the text with the overrides applied gives the same runs") {
  for (const char* sweep : {two_axes, whole_objects, labelled_cases}) {
    const Experiment first =
        counting_with(sweep, {"algorithm.selection.size=3", "problem.length=9", "repeats=2"});
    const Experiment again = Experiment::parse(first.text(), ".", "", {}, counting::registry());
    CHECK(ids_of(again) == ids_of(first));
    CHECK(described(again) == described(first));
  }
}

TEST_CASE("an error in the last case is found at once, and names the file, the key and the case") {
  CHECK_THROWS_WITH(counting_with(two_axes, {"sweep.grid.problem.length=[1, 200]"}),
                    "test.json: problem.length: expected a whole number from 1 to 100, but found "
                    "200\n  in case 2: problem.length=200, algorithm.population=10");
}
