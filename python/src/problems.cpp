#include "problems.hpp"

#include <numeric>

#include "evoterra/fitness/custom_problem.hpp"
#include "evoterra/fitness/detail/custom_terrain.hpp"

namespace evoterra::python {
namespace {

/// The name is a setting like any other, and so part of every run's id.
void declare_function(Settings& settings) {
  std::string name;
  settings.add("python", name, anything().required(), "Identifies the fitness function");
}

/// Asks about the genomes at `indexes`, whose values the caller adds.
template <class Genome>
Question question_on(Batch<Genome>& batch, std::vector<std::size_t> indexes,
                     std::vector<std::size_t> shape, const Parameters& parameters) {
  Question question{.shape = std::move(shape), .parameters = parameters};
  for (const std::size_t index : indexes) question.seeds.push_back(batch.seeds(index));
  question.deliver = [&batch, indexes = std::move(indexes)](std::vector<Score>& scores) {
    for (std::size_t i = 0; i < indexes.size(); ++i) batch.set(indexes[i], std::move(scores[i]));
  };
  return question;
}

struct VectorFunction {
  std::shared_ptr<Desk> desk;
  bool in_batches = false;
  Parameters parameters = Parameters();

  static void declare(Settings& settings) { declare_function(settings); }
  void configure(const Parameters& given) { parameters = given; }

  template <class Genome>
  void score(Batch<Genome>& batch) const {
    const std::size_t each = in_batches ? batch.size() : 1;
    std::vector<Question> questions;
    for (std::size_t first = 0; first < batch.size(); first += each) {
      std::vector<std::size_t> indexes(each), shape{batch.genome(first).size()};
      std::iota(indexes.begin(), indexes.end(), first);
      if (in_batches) shape.insert(shape.begin(), each);
      Question& question = questions.emplace_back(
          question_on(batch, std::move(indexes), std::move(shape), parameters));
      question.are_bits = std::is_same_v<Genome, ga::BitString>;
      for (std::size_t i = first; i < first + each; ++i) {
        question.values.insert(question.values.end(), batch.genome(i).begin(),
                               batch.genome(i).end());
      }
    }
    desk->ask(std::move(questions), batch.interruption());
  }
};

/// A thread holds one height map at a time, whatever the size of the population.
void judge_each(Desk& desk, Batch<gp::Program>& batch, const detail::Terrains& terrains) {
  batch.score_each([&](const gp::Program& program, Seeds seeds) {
    Score score;
    std::vector<Question> one{{.shape = {terrains.rows, terrains.columns},
                               .seeds = {seeds},
                               .parameters = terrains.parameters,
                               .deliver = [&](std::vector<Score>& scores) { score = scores[0]; }}};
    if (terrains.append(program, one[0].values)) desk.ask(std::move(one), batch.interruption());
    return score;
  });
}

void judge_together(Desk& desk, Batch<gp::Program>& batch, const detail::Terrains& terrains) {
  std::vector<std::size_t> finite;
  std::vector<double> heights;
  heights.reserve(batch.size() * terrains.rows * terrains.columns);
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (batch.interruption().stop_requested()) throw Interrupted();
    if (terrains.append(batch.genome(i), heights)) {
      finite.push_back(i);
    } else {
      batch.set(i, worst_fitness);
    }
  }
  if (finite.empty()) return;
  std::vector<Question> one{question_on(
      batch, finite, {finite.size(), terrains.rows, terrains.columns}, terrains.parameters)};
  one[0].values = std::move(heights);
  desk.ask(std::move(one), batch.interruption());
}

}  // namespace

Registry registry_asking(const std::shared_ptr<Desk>& desk, bool in_batches) {
  const auto judge = [=](Batch<gp::Program>& batch, const detail::Terrains& terrains) {
    (in_batches ? judge_together : judge_each)(*desk, batch, terrains);
  };
  Registry registry = detail::builtin_registry({declare_function, judge});
  add_problem(registry, "python", "Scores genomes by a Python function",
              VectorFunction{desk, in_batches});
  return registry;
}

}  // namespace evoterra::python
