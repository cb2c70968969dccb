#include "evoterra/framework/detail/case.hpp"

#include <chrono>
#include <nlohmann/json.hpp>
#include <thread>

#include "evoterra/framework/detail/reading.hpp"
#include "support/catch.hpp"
#include "support/counting.hpp"

using namespace evoterra;

namespace {

using Json = nlohmann::ordered_json;

struct ReadCase {
  std::shared_ptr<const detail::Model> model;
  detail::Resolved resolved;

  Json settings() const { return Json::parse(resolved.settings); }
};

/// The counting problem, with `changes` merged in.
ReadCase read_case(std::string_view changes, const Registry& registry = counting::registry()) {
  Json json{{"problem", {{"type", "count"}}}};
  json.merge_patch(Json::parse(changes));
  ReadCase read;
  read.resolved = detail::read_settings(json, registry, ".", [&](Settings& settings) {
    read.model = detail::declare_case(settings);
  });
  return read;
}

/// All that a finished search reports, but its time.
std::string finish(detail::Search& search) {
  while (search.stop_reason().empty()) search.advance(Team(), {});
  detail::Writer writer;
  writer.write(search.outcome(true));
  writer.write(search.progress().evaluations);
  return writer.take();
}

}  // namespace

TEST_CASE("a file's value beats the problem's default, which beats the space's and the part's") {
  const Json algorithm = read_case(R"({"algorithm": {"elites": 2.0}})").settings()["algorithm"];
  CHECK(algorithm["elites"].dump() == "2");
  CHECK(algorithm["population"] == 20);
  CHECK(algorithm["mutation"] == Json{{"type", "letter"}, {"probability", 0.5}});
  CHECK(algorithm["selection"] == Json{{"type", "tournament"}, {"size", 7}});
}

TEST_CASE("a stop that the file gives replaces the default one whole") {
  CHECK(read_case("{}").settings()["stop"]["fitness"] == 0);
  const Json stop = read_case(R"({"stop": {"evaluations": 5}})").settings()["stop"];
  CHECK(stop["fitness"].is_null());
  CHECK(stop["generations"].is_null());
}

TEST_CASE("an island's algorithm takes what it does not say from the common one") {
  const auto read = read_case(R"({"algorithm": {"elites": 3, "selection": {"size": 2}},
      "islands": {"count": 3, "algorithms": [{}, {"population": 9, "mutation": "none"}]}})");
  const Json own = read.settings()["islands"]["algorithms"][1];
  CHECK(own["elites"] == 3);
  CHECK(own["selection"]["size"] == 2);
  CHECK(own["mutation"]["type"] == "none");

  const auto search = read.model->search(1);
  search->advance(Team(), {});
  CHECK(search->progress().evaluations == 20 + 9 + 20);
}

TEST_CASE("the identity holds what differs from the defaults, however the file spells it") {
  const auto read = read_case(R"({"algorithm": {"population": 20.0, "selection": "roulette"}})");
  CHECK(read.resolved.identity == R"({"algorithm":{"selection":{"type":"roulette"}},)"
                                  R"("problem":{"type":"count"},)"
                                  R"("stop":{"fitness":0.0,"generations":30}})");
  const auto again = read_case(read.resolved.settings);
  CHECK(again.resolved.identity == read.resolved.identity);
  CHECK(again.resolved.settings == read.resolved.settings);
}

TEST_CASE("a wrong setting is refused with its key, the cause and what is accepted") {
  const std::vector<std::pair<std::string, std::string>> refusals{
      {R"({"algorithm": {"selection": {"sise": 3}}})",
       R"(algorithm.selection.sise: unknown key (did you mean "size"?))"},
      {R"({"stop": {"generatoins": 3}})", R"(stop.generatoins: unknown key (did you mean "gen)"},
      {R"({"stop": {"zzz": 3}})", R"(accepted: "generations", "fitness")"},
      {R"({"problem": null, "problme": {}})", R"(problme: unknown key (did you mean "problem"?))"},
      {R"({"problem": {"type": null}})", R"(problem.type: missing; expected one of "count")"},
      {R"({"stop": {}})", "stop: give at least one of"},
      {R"({"stop": 5})", "stop: expected an object, but found 5"},
      {R"({"algorithm": {"population": "5"}})",
       R"(algorithm.population: expected a whole number from 1 to 1000000, but found "5")"},
      {R"({"algorithm": {"population": 2.5}})", "but found 2.5"},
      {R"({"algorithm": {"population": 1e30}})", "but found 1e+30"},
      {R"({"algorithm": {"elites": 20}})", "algorithm.elites: must be less than the population"},
      {R"({"algorithm": {"selection": "turnament"}})",
       R"(unknown selection "turnament" (did you mean "tournament"? accepted: "tournament", "ro)"},
      {R"({"algorithm": {"variation": "one_of"}})", "must add up to at most 1"},
      {R"({"algorithm": {"seed_genomes": ["abc"]}})",
       "algorithm.seed_genomes[0]: expected 12 letters"},
      {R"({"islands": {"count": 2, "migration": {"type": "hfc_chain", "migrants": 21}}})",
       "islands.migration.migrants: 21 migrants are more than an island's population of 20"},
      {R"({"islands": {"count": 6, "migration": {"type": "star", "migrants": 5}}})",
       "island 0 would receive 5 from each of 5 islands"},
      {R"({"islands": {"count": 2, "migration": {"type": "edges", "edges": [[0, 1], [1, 2]]}}})",
       "islands.migration.edges[1]: there is no island 2"},
      {R"({"islands": {"count": 6, "migration": {"type": "torus", "columns": 4}}})",
       "must divide the number of islands"},
      {R"({"islands": {"algorithms": [{}, {}]}})", "islands.algorithms: there are 2 for 1"},
      {R"({"islands": {"count": 1000}, "algorithm": {"population": 1000000}})", "together"},
  };
  for (const auto& refusal : refusals) {
    CHECK_THROWS_WITH(read_case(refusal.first), says(refusal.second));
  }
}

TEST_CASE("an operator of another genome is refused as not fitting") {
  Registry registry = counting::registry();
  registry.add(Role<int>{"mutation", "tree"}, "prune", "", 0);
  CHECK_THROWS_WITH(read_case(R"({"algorithm": {"mutation": "prune"}})", registry),
                    says(R"("prune" does not fit this problem's "word" genome, only "tree")"));
}

TEST_CASE("every registered part lists its settings, each with help") {
  const Registry registry = counting::registry();
  std::size_t listed = 0;
  for (const auto& entry : registry.entries()) {
    for (const auto& setting : detail::list_settings(registry, entry.declare).settings) {
      CHECK_FALSE(setting.help.empty());
      ++listed;
    }
  }
  CHECK(listed > 20);
  const auto top = detail::list_settings(registry, detail::declare_case).settings;
  REQUIRE(top.size() == 4);
  CHECK(top[3].members[0].key == "generations");
}

TEST_CASE("a seed genome starts in the first population") {
  const auto read = read_case(R"({"algorithm": {"seed_genomes": ["aaaaaaaaaaaa"]}})");
  const auto search = read.model->search(1);
  search->advance(Team(), {});
  CHECK(search->stop_reason() == "fitness");
  CHECK(search->outcome(false).metrics[0].value == 'a');
}

TEST_CASE("a maximised fitness keeps its sign in all that a search reports") {
  const auto read = read_case(R"({"problem": {"maximize": true}, "stop": {"fitness": 12}})");
  const auto search = read.model->search(1);
  finish(*search);
  CHECK(search->stop_reason() == "fitness");
  CHECK(search->outcome(false).best.score.fitness == 12);
  CHECK(search->statistics()[0].best_fitness == 12);
  CHECK(read.model->assess("aaaaaaaaabbb", 1).best.score.fitness == 3);
}

TEST_CASE("a search saved after any generation ends as an undisturbed one does") {
  const auto read = read_case(R"({"problem": {"noise": 0.5}, "stop": {"generations": 12},
      "islands": {"count": 3, "migration": {"type": "hfc_threshold", "interval": 2,
                                            "migrants": 3, "update_every": 2}}})");
  const std::string expected = finish(*read.model->search(5));
  CHECK(finish(*read.model->search(6)) != expected);

  const auto search = read.model->search(5);
  while (search->stop_reason().empty()) {
    const auto resumed = read.model->search(5);
    resumed->load(search->save().bytes);
    CHECK(finish(*resumed) == expected);
    search->advance(Team(), {});
  }
  const std::string bytes = search->save().bytes;
  for (std::size_t length = 0; length < bytes.size(); length += 97) {
    CHECK_THROWS(read.model->search(5)->load(bytes.substr(0, length)));
  }
}

TEST_CASE("slow scores of an interrupted generation are not asked for again") {
  struct Slow : counting::CountLetters {
    std::function<void()> on_score;
    double fitness(const counting::Word& word, Seeds seeds) const {
      on_score();
      return CountLetters::fitness(word, seeds);
    }
  };
  int calls = 0;
  std::stop_source interruption;
  Slow slow;
  slow.on_score = [&] {
    if (++calls == 1) std::this_thread::sleep_for(std::chrono::milliseconds(60));
    if (calls == 15) interruption.request_stop();
  };
  Registry registry = counting::registry();
  registry.add(roles::problem, "slow", "", slow);
  const auto read = read_case(R"({"problem": {"type": "slow"}})", registry);

  const auto search = read.model->search(1);
  CHECK_THROWS_AS(search->advance(Team(), interruption.get_token()), Interrupted);
  const auto resumed = read.model->search(1);
  resumed->load(search->save().bytes);
  resumed->advance(Team(), {});
  CHECK(calls == 20);
  CHECK(finish(*resumed) == finish(*read.model->search(1)));
}
