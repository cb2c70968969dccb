#include <atomic>
#include <set>
#include <thread>

#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/counting.hpp"

using namespace evoterra;
using counting::Word;

namespace {

/// Notes each birth as "+k" and each result as "-k".
struct WindowLog {
  std::size_t size = 3;
  std::shared_ptr<std::string> events = std::make_shared<std::string>();

  Island<Word> start(StepContext<Word>& context) const {
    events->clear();
    Population<Word> one{{Word{"bb"}}};
    context.score(one);
    return {one};
  }

  Island<Word> step(const Island<Word>& now, StepContext<Word>& context) const {
    const auto breed = [&](std::uint64_t number) {
      *events += "+" + std::to_string(number);
      return Individual<Word>{Word{std::string(number, 'b')}};
    };
    const auto take_in = [&](Individual<Word>&& one, std::uint64_t number) {
      CHECK(one.score.fitness == static_cast<double>(number));
      *events += "-" + std::to_string(number);
    };
    context.in_window(size, 2, breed, take_in);
    *events += "|";
    return now;
  }
};

struct ScoredByRule {
  using Genome = Word;
  std::function<double(const Word&, Seeds)> rule;

  double fitness(const Word& word, Seeds seeds) const { return rule(word, seeds); }
};

std::string windowed_words(const std::string& problem) {
  return R"({"problem": {"type": "count", "length": 30)" + problem + R"(},
             "algorithm": {"type": "steady_state", "population": 8, "window": 20},
             "islands": {"count": 2, "migration": {"type": "ring", "interval": 2}},
             "stop": {"generations": 12}})";
}

std::string population_of(const detail::Outcome& outcome) {
  return detail::with_version(outcome.collections.at("population"));
}

}  // namespace

TEST_CASE("offspring k is bred once results 0 to k - W are in, across generations") {
  const WindowLog log;
  const Engine<Word> engine{
      .problem = counting::CountLetters{}, .islands = {log}, .stop = {.generations = 3}};
  const State<Word> last = engine.run();
  CHECK(*log.events == "+0+1+2-0+3-1|+4-2+5-3|+6-4+7-5|");
  CHECK(last.progress.evaluations == 1 + 6);
}

TEST_CASE("a window's genomes are each scored once, though they outlast their generation") {
  std::multiset<std::size_t> lengths;
  const ScoredByRule problem{[&](const Word& word, Seeds /*seeds*/) {
    lengths.insert(word.size());
    return static_cast<double>(word.size());
  }};
  Engine<Word>{.problem = problem, .islands = {WindowLog{}}, .stop = {.generations = 3}}.run();
  CHECK(lengths == std::multiset<std::size_t>{2, 0, 1, 2, 3, 4, 5});
}

TEST_CASE("each sample of a window's genome has a generation seed of its own") {
  std::set<std::uint64_t> seen;
  const ScoredByRule problem{[&](const Word& word, Seeds seeds) {
    if (word.size() == 1) seen.insert(seeds.generation);
    return static_cast<double>(word.size());
  }};
  Engine<Word> engine{.problem = problem, .islands = {WindowLog{}}, .stop = {.generations = 1}};
  engine.problem.sampling.samples = 4;
  CHECK(engine.run().progress.evaluations == 12);
  CHECK(seen.size() == 4);
}

TEST_CASE("free threads score later genomes of a window while the oldest is still being scored") {
  std::atomic<bool> later_one_began = false;
  const ScoredByRule problem{[&](const Word& word, Seeds /*seeds*/) {
    if (word.size() == 3) later_one_began = true;
    while (word.size() == 0 && !later_one_began) std::this_thread::yield();
    return static_cast<double>(word.size());
  }};
  const Engine<Word> engine{
      .problem = problem, .islands = {WindowLog{.size = 4}}, .stop = {.generations = 2}};
  CHECK(engine.run(2).progress.evaluations == 5);
}

TEST_CASE("an error in a window is thrown when its genome's turn comes, and not before") {
  const ScoredByRule problem{[](const Word& word, Seeds /*seeds*/) {
    if (word.size() == 5) throw std::runtime_error("too long");
    return static_cast<double>(word.size());
  }};
  Engine<Word> engine{.problem = problem, .islands = {WindowLog{.size = 8}}};
  engine.stop.generations = 2;
  CHECK_NOTHROW(engine.run(3));
  engine.stop.generations = 3;
  CHECK_THROWS_WITH(engine.run(3), "too long");
}

TEST_CASE("a run with a window has the same bits on any threads, and through any checkpoint") {
  const Registry registry = counting::registry();
  const auto model = cases::read(registry, windowed_words(GENERATE("", R"(, "noise": 0.5)")));
  const std::string expected = population_of(cases::finish(*model->search(4)));
  CHECK(population_of(cases::finish(*model->search(5))) != expected);
  CHECK(population_of(cases::finish(*model->search(4), 4)) == expected);

  auto search = model->search(4);
  while (search->stop_reason().empty()) {
    std::string bytes;
    Team::lead(3, [&](const Team& team) {
      search->advance(team, {});
      bytes = search->save().bytes;
      search = model->search(4);
    });
    search->load(bytes);
  }
  CHECK(population_of(search->outcome(true)) == expected);
}

TEST_CASE("a window is refused beside a batch") {
  CHECK_THROWS_WITH(cases::read(counting::registry(), R"({"problem": "count", "algorithm":
                                            {"type": "steady_state", "window": 4, "batch": 2}})"),
                    says("algorithm.batch: must be 1 with a window"));
}
