#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <utility>

#include "evoterra/framework/detail/problem_definition.hpp"
#include "evoterra/framework/detail/scheduled_evaluator.hpp"
#include "evoterra/framework/detail/typed_search.hpp"

namespace evoterra::detail {

template <class Space>
class TypedModel final : public Model {
  using Genome = typename Space::Genome;

 public:
  explicit TypedModel(ProblemDefinition<Space> problem)
      : problem_(std::move(problem)), engine_{.problem = problem_.scorer} {}

  void suggest_defaults(Settings& settings) override {
    for (const std::string& defaults : problem_.defaults) {
      if (!defaults.empty()) settings.suggest(defaults);
    }
    introduce_problem(settings, problem_.score_shape, problem_.other_genome);
    list_members(settings, problem_.found);
    Scorer<Genome>& scorer = engine_.problem;
    scorer.cache_size = declare_cache(
        settings, scorer.noisy || scorer.sampling.samples > 1 || scorer.sampling.fresh_samples > 0);
    if (engine_.problem.constraints.handling == Constraints::Handling::threshold) {
      const Stop stop = planned_stop(settings);
      settings.check(
          stop.generations || stop.evaluations, "constraints",
          "the threshold shrinks over a budget; give stop.generations or stop.evaluations");
    }
  }

  std::size_t read_algorithm(Settings& experiment, std::string_view help) override {
    algorithm_ =
        experiment.part(roles::algorithm<Space>, "algorithm", "generational", help, problem_.space);
    return algorithm_.population;
  }

  IslandSizes read_algorithms(Settings& islands, std::string_view help) override {
    engine_.islands = islands.parts(roles::algorithm<Space>, "algorithms", help, problem_.space);
    IslandSizes sizes;
    for (const Algorithm<Genome>& own : engine_.islands) sizes.push_back(own.population);
    return sizes;
  }

  void assemble(std::size_t islands, Migration migration, Stop stop) override {
    engine_.islands.resize(islands, algorithm_);
    engine_.migration = std::move(migration);
    engine_.stop = stop;
  }

  bool maximizes() const override { return engine_.problem.maximize; }
  const std::optional<Workers>& workers() const override { return engine_.problem.workers; }

  std::unique_ptr<Search> search(std::uint64_t seed, RunLabel label,
                                 Scheduler* scheduler) const override {
    prepare();
    Engine<Genome> engine = engine_;
    engine.seed = seed;
    if (scheduler != nullptr) {
      engine.problem.schedule(*scheduler, [this, scheduler](std::type_identity<Genome>) {
        return std::make_unique<ScheduledEvaluator<Genome>>(*scheduler, local());
      });
    }
    return std::make_unique<TypedSearch<Genome>>(std::move(engine), problem_.output, label);
  }

  std::vector<Score> score_packed(std::string_view genomes,
                                  const std::stop_token& interruption) const override {
    prepare();
    return TypedJob<Genome>::score_packed(genomes, local(), interruption);
  }

  Outcome assess(std::string_view genome, std::uint64_t seed) const override {
    prepare();
    Individual<Genome> one{problem_.output.parse(genome)};
    const Team alone;
    const Execution execution{alone};
    StepContext<Genome>(engine_.problem, {execution, seed}).score({&one, 1});
    if (engine_.problem.states_constraints || ConstraintCounts::of(one.score).any()) {
      note_feasibility(one.score);
    }
    return {{.score = as_given(one.score, engine_.problem)}, problem_.output.all_metrics(one)};
  }

  std::vector<Artifact> artifacts(std::string_view genome) const override {
    if (!problem_.output.artifacts) return {};
    prepare();
    return problem_.output.artifacts(problem_.output.parse(genome));
  }

  std::string stored_models(const Outcome& outcome) const override {
    const GenomeOutput<Genome>& output = problem_.output;
    if (!output.stored_models) return {};
    prepare();
    std::vector<Genome> front;
    if (const auto found = outcome.collections.find("front"); found != outcome.collections.end()) {
      for (const Member& member : found->second) front.push_back(output.parse(member.genome));
    }
    return output.stored_models(output.parse(outcome.best.genome), front);
  }

  void prepare() const override {
    if (!problem_.prepare || prepared_) return;
    const std::scoped_lock lock(preparing_);
    if (!prepared_) problem_.prepare();
    prepared_ = true;
  }

 private:
  LocalProblem<Genome> local() const { return {engine_.problem, problem_.output}; }

  ProblemDefinition<Space> problem_;
  Algorithm<Genome> algorithm_;
  Engine<Genome> engine_;
  mutable std::mutex preparing_;
  mutable std::atomic<bool> prepared_ = false;
};

/// The engine is compiled once for each space, whatever the number of its problems.
template <class Space>
std::shared_ptr<Model> model_of(ProblemDefinition<Space> problem) {
  return std::make_shared<TypedModel<Space>>(std::move(problem));
}

}  // namespace evoterra::detail
