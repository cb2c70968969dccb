// The problems that Python scores. _fitness.py is the other side.
#include "problems.hpp"

#include <pybind11/stl.h>

#include <map>

#include "evoterra/fitness/custom_problem.hpp"
#include "evoterra/fitness/detail/custom_terrain.hpp"
#include "genomes.hpp"
#include "scores.hpp"

namespace evoterra::python {
namespace {

/// What the calls of one case share.
struct CaseFacts {
  bool in_batches = false;
  Parameters parameters = Parameters();
  std::string description;  ///< Of a space whose genomes are no plain vectors.
};

/// One call of the fitness function.
class FitnessCall final : public Call {
 public:
  using Deliver = std::function<void(std::size_t, Score&&)>;

  /// `deliver` is called with each genome's position in this call.
  template <class Genome>
  FitnessCall(Genomes genomes, std::vector<std::uint64_t> seeds, const Batch<Genome>& batch,
              std::shared_ptr<const CaseFacts> facts, Deliver deliver)
      : genomes_(std::move(genomes)),
        seeds_(std::move(seeds)),
        generation_seed_(batch.generation_seed()),
        label_{batch.run(), batch.repeat()},
        generation_(batch.generation()),
        obeys_constraints_(batch.obeys_constraints()),
        facts_(std::move(facts)),
        deliver_(std::move(deliver)) {}

  std::string_view kind() const override { return "fitness"; }

  py::object question() const override {
    return py::make_tuple(facts_->in_batches ? genomes_.all() : genomes_.only(),
                          facts_->description, obeys_constraints_);
  }

  py::tuple context() const {
    return py::make_tuple(seeds_, generation_seed_, facts_->parameters.json(), label_.run,
                          label_.repeat, generation_);
  }

  void read(py::handle answer) override { scores_ = scores_from(answer, seeds_.size()); }

  void deliver() override {
    for (std::size_t i = 0; i < scores_.size(); ++i) deliver_(i, std::move(scores_[i]));
  }

 private:
  Genomes genomes_;
  std::vector<std::uint64_t> seeds_;
  std::uint64_t generation_seed_;
  detail::RunLabel label_;
  std::int64_t generation_;
  bool obeys_constraints_;
  std::shared_ptr<const CaseFacts> facts_;
  Deliver deliver_;
  std::vector<Score> scores_;
};

/// The name is a setting like any other, and so part of every run's id.
void declare_function(Settings& settings) {
  std::string name;
  settings.add("python", name, anything().required(), "Identifies the fitness function");
}

struct GenomeFunction {
  using Spaces = AnySpace;

  std::shared_ptr<CallQueue> calls;
  CaseFacts facts;
  AnySpace genomes;
  std::shared_ptr<const CaseFacts> shared_facts;

  static void declare(Settings& settings) { declare_function(settings); }
  void configure(const Parameters& given) { facts.parameters = given; }

  void use_space(const AnySpace& chosen) {
    genomes = chosen;
    if (std::holds_alternative<ga::MixedSpace>(chosen) ||
        std::holds_alternative<gp::Space>(chosen)) {
      facts.description = description_of(chosen);
    }
    shared_facts = std::make_shared<const CaseFacts>(facts);
  }

  template <class Genome>
  std::unique_ptr<detail::Evaluator<Genome>> open_evaluator(
      std::type_identity<Genome> /*genome*/) const;
};

template <class Genome>
class PythonEvaluator final : public detail::Evaluator<Genome> {
 public:
  explicit PythonEvaluator(const GenomeFunction& function) : function_(function) {}

  ~PythonEvaluator() override {
    for (const auto& [batch, submission] : in_flight_) function_.calls->withdraw(submission);
  }

  void submit(Batch<Genome>& batch) override {
    const std::size_t each = function_.facts.in_batches ? batch.size() : 1;
    CallQueue::Calls calls;
    for (std::size_t first = 0; first < batch.size(); first += each) {
      Genomes genomes(function_.genomes, each);
      std::vector<std::uint64_t> seeds(each);
      for (std::size_t i = 0; i < each; ++i) {
        genomes.add(batch.genome(first + i));
        seeds[i] = batch.seeds(first + i).evaluation;
      }
      calls.push_back(std::make_shared<FitnessCall>(
          std::move(genomes), std::move(seeds), batch, function_.shared_facts,
          [&batch, first](std::size_t i, Score&& own) { batch.set(first + i, std::move(own)); }));
    }
    in_flight_[&batch] = function_.calls->submit(std::move(calls));
  }

  void wait(Batch<Genome>& batch) override {
    function_.calls->wait(in_flight_.extract(&batch).mapped(), batch.interruption());
  }

 private:
  const GenomeFunction& function_;
  std::map<const Batch<Genome>*, std::shared_ptr<CallQueue::Submission>> in_flight_;
};

template <class Genome>
std::unique_ptr<detail::Evaluator<Genome>> GenomeFunction::open_evaluator(
    std::type_identity<Genome> /*genome*/) const {
  return std::make_unique<PythonEvaluator<Genome>>(*this);
}

/// A thread holds one height map at a time, whatever the size of the population.
void score_each_terrain(CallQueue& calls, Batch<gp::Program>& batch,
                        const detail::Terrains& terrains) {
  const auto facts = std::make_shared<const CaseFacts>(CaseFacts{false, terrains.parameters});
  batch.score_each([&](const gp::Program& program, Seeds seeds) {
    Score score;
    std::vector<double> heights;
    if (!terrains.append(program, heights)) return score;
    const auto call = std::make_shared<FitnessCall>(
        Genomes(std::move(heights), terrains.rows, terrains.columns), std::vector{seeds.evaluation},
        batch, facts, [&](std::size_t /*i*/, Score&& own) { score = std::move(own); });
    calls.wait(calls.submit({call}), batch.interruption());
    return score;
  });
}

void score_terrains_together(CallQueue& calls, Batch<gp::Program>& batch,
                             const detail::Terrains& terrains) {
  std::vector<std::size_t> finite;
  std::vector<std::uint64_t> seeds;
  std::vector<double> heights;
  heights.reserve(batch.size() * terrains.rows * terrains.columns);
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (batch.interruption().stop_requested()) throw Interrupted();
    if (terrains.append(batch.genome(i), heights)) {
      finite.push_back(i);
      seeds.push_back(batch.seeds(i).evaluation);
    } else {
      batch.set(i, worst_fitness);
    }
  }
  if (finite.empty()) return;
  const auto call = std::make_shared<FitnessCall>(
      Genomes(std::move(heights), terrains.rows, terrains.columns), std::move(seeds), batch,
      std::make_shared<const CaseFacts>(CaseFacts{true, terrains.parameters}),
      [&](std::size_t i, Score&& own) { batch.set(finite[i], std::move(own)); });
  calls.wait(calls.submit({call}), batch.interruption());
}

}  // namespace

Registry registry_asking(const std::shared_ptr<CallQueue>& calls, bool in_batches) {
  const auto function = [=](Batch<gp::Program>& batch, const detail::Terrains& terrains) {
    (in_batches ? score_terrains_together : score_each_terrain)(*calls, batch, terrains);
  };
  Registry registry = detail::builtin_registry({declare_function, function});
  add_problem(registry, "python", "Scores genomes by a Python function",
              GenomeFunction{calls, {in_batches}});
  return registry;
}

void bind_calls(py::module_& core) {
  using Ticket = const CallQueue::Ticket&;
  py::class_<CallQueue::Ticket>(core, "Call")
      .def_property_readonly("kind", [](Ticket ticket) { return ticket.call->kind(); })
      .def("question", [](Ticket ticket) { return ticket.call->question(); })
      .def("context",
           [](Ticket ticket) { return dynamic_cast<const FitnessCall&>(*ticket.call).context(); });
}

}  // namespace evoterra::python
