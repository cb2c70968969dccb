#include "evoterra/framework/constraints.hpp"

#include <limits>

#include "evoterra/framework/algorithms/niches.hpp"
#include "evoterra/framework/algorithms/pareto.hpp"
#include "support/catch.hpp"
#include "support/counting.hpp"

using namespace evoterra;
using counting::Word;

namespace {

using Places = std::vector<std::size_t>;

Score violating(double violation, double fitness) {
  return {.fitness = fitness,
          .objectives = {fitness, -fitness},
          .errors = {fitness},
          .descriptors = {fitness},
          .violation = violation};
}

/// Wants few letters other than "a", but at least 4 of them.
struct SomeOtherLetters {
  using Genome = Word;
  std::shared_ptr<std::vector<Score>> answers = std::make_shared<std::vector<Score>>();

  Score fitness(const Word& word) const {
    const double others = counting::CountLetters{}.fitness(word, {});
    return answers->emplace_back(Score{.fitness = others, .constraints = {4 - others}});
  }
};

}  // namespace

TEST_CASE("a violation sums what exceeds 0 or the tolerance, and NaN is the worst") {
  const Constraints constraints{.tolerance = 0.25};
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK(constraints.violation({.constraints = {-3, 0, 1, 0.5}, .equalities = {0.25, -1}}) == 2.25);
  CHECK(constraints.violation({.constraints = {-worst_fitness}}) == 0);
  CHECK(constraints.violation({.constraints = {-1, nan}}) == worst_fitness);
  CHECK(constraints.violation({.equalities = {nan}}) == worst_fitness);
}

TEST_CASE("feasible scores come first, then those of the least violation, then failures") {
  std::vector<Score> scores{Score{},          violating(2, -9), violating(0, 7),
                            violating(1, 50), violating(0, 3),  violating(1.5, worst_fitness)};
  CHECK(best_of(scores, 6) == Places{4, 2, 3, 5, 1, 0});
  CHECK(ScoreOrder::numbers(scores) == std::vector<double>{worst_fitness, 9, 7, 8, 3, 8.5});
  scores[1].tolerated = true;
  CHECK(best_of(scores, 2) == Places{1, 4});
}

TEST_CASE("fronts and archives hold no infeasible score") {
  const std::vector<Score> scores{violating(2, 1), violating(0, 5), violating(1, 8)};
  CHECK(pareto_fronts(scores) == std::vector<Places>{{1}});
  CHECK(crowded_order(scores) == Places{1, 2, 0});
  CHECK(ScoreOrder::dominates(scores[2], scores[0]));
  Niches niches;
  niches.ranges = {{0, 10}};
  CHECK(niches.elites(scores) == Places{1});
}

TEST_CASE("every selection prefers the smaller violation to the better fitness") {
  const double least = GENERATE(0.0, 0.5);
  const std::vector<Score> scores{violating(3, 0), violating(least, 9), violating(2, 1)};
  for (const Selection& selection :
       std::vector<Selection>{Tournament{}, Roulette{}, Rank{}, Parsimony{}, Lexicase{}}) {
    const Chooser choose = selection.among(scores);
    Random random(1);
    std::array<int, 3> counts{};
    for (int draw = 0; draw < 300; ++draw) ++counts.at(choose(random));
    CHECK(counts[1] > counts[2]);
    CHECK(counts[2] >= counts[0]);
  }
}

TEST_CASE("the threshold starts at the first population's fifth, and is 0 after its share") {
  std::vector<Score> scores;
  for (int violation = 10; violation > 0; --violation) scores.push_back(violating(violation, 0));
  CHECK(detail::first_threshold(scores) == 3);
  const Constraints constraints{.until = 0.5};
  CHECK(detail::shrunk_threshold(constraints, 64, 0.25) == 2);
  CHECK(detail::shrunk_threshold(constraints, 64, 0.5) == 0);
  CHECK(detail::shrunk_threshold(constraints, 64, 0.9) == 0);
}

TEST_CASE("improvements name the very evaluations that bettered the best feasible fitness") {
  const SomeOtherLetters problem;
  const Generational<Word> algorithm{.population = 20,
                                     .founders = {counting::RandomWord{}},
                                     .breeding = {.mutation = counting::ChangeLetter{}}};
  const Engine<Word> engine{
      .problem = problem, .islands = {algorithm, algorithm}, .stop = {.generations = 150}};
  std::vector<Improvement> listed;
  const State<Word> last = engine.run(1, [&](const State<Word>& state) {
    listed.insert(listed.end(), state.improvements.begin(), state.improvements.end());
  });

  std::vector<Improvement> expected;
  std::int64_t evaluation = 0;
  for (const Score& answer : *problem.answers) {
    ++evaluation;
    if (answer.fitness < 4 || (!expected.empty() && answer.fitness >= expected.back().fitness))
      continue;
    expected.push_back({evaluation, answer.fitness});
  }
  CHECK(listed == expected);
  CHECK(last.best.score.fitness == 4);
}
