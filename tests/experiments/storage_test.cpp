#include <cmath>

#include "evoterra/experiments/detail/merge.hpp"
#include "evoterra/experiments/detail/replay.hpp"
#include "storage/hdf5/table.hpp"
#include "storage/parts.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

using namespace trial;

namespace {

const fs::path version_1 = "tests/experiments/version_1";

/// The experiment of the files in that folder.
Experiment version_1_experiment(Trial& trial) {
  return Experiment::parse(R"({
    "problem": {"type": "probed", "noise": 0.25}, "repeats": 2, "stop": {"generations": 8},
    "algorithm": {"population": 6, "selection": {"type": "tournament", "size": 2}},
    "islands": {"count": 2, "migration": {"type": "ring", "interval": 3}},
    "record": {"population": true, "artifacts": 1},
    "sweep": {"grid": {"problem.length": [5, 6]}}})",
                           "/", "version_1", {}, trial.registry());
}

}  // namespace

TEST_CASE("damage to any byte of a part costs one run, and is reported") {
  Trial trial;
  REQUIRE(trial.interrupt(300));
  const std::size_t done = Results(trial.path()).tally().done;
  REQUIRE(done >= 3);
  const fs::path part = trial.files(".part").at(0);
  for (std::uintmax_t offset = 0; offset < fs::file_size(part); offset += offset < 30 ? 1 : 37) {
    flip_byte(part, offset);
    const Results results(trial.path());
    REQUIRE(results.tally().done == done - 1);
    REQUIRE(results.damage().size() == 1);
    flip_byte(part, offset);
  }
}

TEST_CASE("a sweep recovers from damage to its parts, its checkpoints and its plan") {
  Trial trial;
  REQUIRE(trial.interrupt(300));
  for (const auto& entry : fs::directory_iterator(trial.path("out.h5.parts"))) {
    fs::resize_file(entry, entry.file_size() - 1);
  }
  CHECK(mentions(trial.refusal(R"({"seed": 2})"), "runs of a different experiment"));
  trial.run();
  CHECK(mentions(trial.notes, ".part: is damaged"));
  CHECK(mentions(trial.notes, ".checkpoint: is damaged"));
  CHECK(mentions(trial.notes, "plan is damaged"));
  CHECK(contents(trial.path()) == undisturbed());
}

TEST_CASE("parts that pile up are joined, and no run is lost") {
  const std::string many = R"({"repeats": 300, "stop": {"generations": 0}})";
  Trial trial;
  REQUIRE(trial.interrupt(5000, many));
  const std::string before = contents(trial.path());
  const fs::path folder = trial.path("out.h5.parts");
  std::size_t most = 0;
  const std::vector<fs::path> originals = trial.files(".part");
  std::vector<std::string> frames;
  for (const fs::path& path : originals) {
    scan_frames(OpenFile::open(path).value(), [&](const Frame& frame, std::uint64_t /*offset*/) {
      append_frame(frames.emplace_back(), frame.kind, frame.payload);
      return true;
    });
    fs::remove(path);
  }
  REQUIRE(frames.size() > 400);
  for (const std::string& frame : frames) {
    write_atomically(new_part(folder), frame, Durability::cached);
    compact_parts(folder, {});
    most = std::max(most, trial.files(".part").size());
  }
  CHECK(most < 50);
  CHECK(contents(trial.path()) == before);
}

TEST_CASE("a table finds the rows of a run, in whatever order they are asked for") {
  const Trial trial;
  std::vector<std::int64_t> keys;
  Random random(5);
  for (std::int64_t key = 0; key < 40; ++key) {
    keys.insert(keys.end(), key % 3 == 0 ? 2048 * random.below(3) : random.below(900), key);
  }
  const hdf5::Handle file = hdf5::create_file(trial.path());
  hdf5::TableWriter writer(file, "table", {{"run"}});
  for (const std::int64_t key : keys) writer.integer(key);
  writer.finish();
  hdf5::TableReader reader(file, "table", {{"run"}});
  for (int asked = 0; asked < 400; ++asked) {
    const auto key = static_cast<std::int64_t>(asked < 42 ? asked : random.below(42));
    const std::size_t expected = std::ranges::lower_bound(keys, key) - keys.begin();
    REQUIRE(reader.lower_bound(key) == expected);
  }
}

TEST_CASE("metrics are the union over cases, and a name that clashes takes a prefix") {
  Trial trial;
  trial.run(R"({"sweep": {"grid": {"problem.length": null, "problem.metric": ["seed", "z"]}}})");
  const Results results(trial.path());
  CHECK(results.row(0).metric("seed") == results.row(0).best.front());
  CHECK(std::isnan(results.row(0).metric("z")));
  CHECK(std::isnan(results.row(3).metric("seed")));
  const hdf5::Handle file = hdf5::open_file(trial.path());
  const auto names = hdf5::column_names(hdf5::Handle(H5Dopen2(file, "runs", H5P_DEFAULT)));
  CHECK(std::vector(names.begin() + 12, names.end()) ==
        std::vector<std::string>{"problem.metric", "metric.seed", "z", "error"});
}

TEST_CASE("shards differ by at most one run, and so do their shares of a case in whole turns") {
  for (const std::size_t shards : {2, 3, 4, 6, 10}) {
    for (std::size_t cases = 1; cases <= 24; ++cases) {
      std::vector<int> all(shards);
      std::vector<std::set<std::size_t>> visited(cases);
      for (std::size_t repeat = 0; repeat < shards; ++repeat) {
        for (std::size_t number = 0; number < cases; ++number) {
          ++all.at(shard_of(number, repeat, cases, shards));
          visited[number].insert(shard_of(number, repeat, cases, shards));
        }
        REQUIRE(std::ranges::max(all) - std::ranges::min(all) <= 1);
      }
      for (const auto& own : visited) REQUIRE(own.size() == shards);
    }
  }
}

TEST_CASE("the costly value of an axis does not go to one shard") {
  std::set<std::size_t> shards;
  for (const std::size_t number : {2, 5, 8}) shards.insert(shard_of(number, 0, 9, 3));
  CHECK(shards.size() == 3);
}

TEST_CASE("merged shards equal one process, even with more shards than runs") {
  const std::string changes = R"({"record": {"population": true, "artifacts": 2}})";
  const std::size_t count = GENERATE(2, 8);
  Trial trial;
  std::vector<std::string> inputs;
  for (std::size_t index = 0; index < count; ++index) {
    inputs.push_back(trial.path(std::to_string(index)));
    trial.run(changes, {.output = inputs.back(), .shard = {index, count}});
  }
  inputs.push_back(inputs.front());
  trial.probe.preparations = 0;
  CHECK_FALSE(merge_results(inputs, trial.path(), false).lacks_artifacts);
  CHECK(trial.probe.preparations == 0);
  CHECK(contents(trial.path()) == undisturbed(changes));
  CHECK(mentions(trial.refusal(changes, {.output = "0", .shard = {1, count}}), "holds shard 0/"));
}

TEST_CASE("a merge of an unfinished shard keeps what there is, and a sweep completes it") {
  Trial trial;
  trial.run("{}", {.output = "0", .shard = {0, 2}});
  REQUIRE(trial.interrupt(100, "{}", {.output = "1", .shard = {1, 2}}));
  const std::size_t done = Results(trial.path("1")).tally().done;
  REQUIRE(done > 0);
  const Merged merged =
      merge_results({trial.path("0"), trial.path("1"), trial.path("2")}, trial.path(), false);
  CHECK(merged.results.tally().done == 3 + done);
  CHECK(merged.left_out == std::vector{trial.path("2") + ": no such file"});
  CHECK(merged.lacks_artifacts);
  trial.run();
  CHECK(contents(trial.path()) == undisturbed());
}

TEST_CASE("a results file of format version 1 opens, and its runs repeat") {
  Trial trial;
  const Results results(version_1 / "results.h5");
  CHECK(results.tally().done == 4);
  CHECK(results.case_row(1).values.at(0).number == 6);
  for (std::size_t run = 0; run < 4; ++run) {
    CHECK(results.row(run).id == version_1_experiment(trial).run(run).id);
    CHECK(results.row(run).evaluations == 9 * 2 * 6);
    CHECK(results.collections(run).at("population").size() == 2 * 6);
    CHECK(replay_run(results, run, trial.registry(), 1).empty());
  }
  CHECK(results.artifacts(results.best_runs(1, 1).at(0)).at(0).values.size() == 6);
}

TEST_CASE("parts and a checkpoint of format version 1 resume") {
  Trial trial;
  fs::copy(version_1 / "stopped.h5.parts", trial.path("out.h5.parts"));
  const std::vector<RunUnderWay> stopped = checkpointed_runs(trial.path(), Results(trial.path()));
  CHECK(stopped.at(0).run == 2);
  CHECK(stopped.at(0).progress.generation == 4);
  trial.run(version_1_experiment(trial), {.allow_different_build = true});
  CHECK(trial.notes.empty());
  CHECK(trial.probe.evaluations == (4 + 9) * 2 * 6);
  CHECK(contents(trial.path(), false) == contents(version_1 / "results.h5", false));
  // That version recorded no improvements, so only a run that begins now has them.
  CHECK(Results(trial.path()).improvements(2).empty());
  CHECK_FALSE(Results(trial.path()).improvements(3).empty());
}

// Hidden. It writes nothing if the folder exists: files of a released format are kept for ever.
TEST_CASE("write the files of format version 1", "[.]") {
  REQUIRE(fs::create_directory(version_1));
  Trial trial;
  trial.run(version_1_experiment(trial), {.output = fs::absolute(version_1 / "results.h5")});
  trial.probe.before = [&](std::size_t evaluation, std::size_t /*length*/) {
    if (evaluation == (9 + 9 + 5) * 2 * 6 + 1) trial.stop.request_stop();
  };
  const SweepOptions stopped{.output = fs::absolute(version_1 / "stopped.h5")};
  CHECK_THROWS_AS(trial.run(version_1_experiment(trial), stopped), Interrupted);
}
