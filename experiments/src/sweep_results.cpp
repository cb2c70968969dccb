#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/experiments/sweep.hpp"
#include "evoterra/io/detail/warning.hpp"

namespace evoterra {

SweepResults::SweepResults(const std::string& path)
    : results_(std::make_shared<const detail::Results>(path)) {
  for (const std::string& damage : results_->damage()) detail::warn_once(damage);
}

std::vector<RunResult> SweepResults::runs() const {
  const detail::SweepPlan& plan = results_->plan();
  std::vector<RunResult> runs;
  for (std::size_t run = 0; run < plan.run_count(); ++run) {
    if (!plan.owns(run) || results_->state(run) == detail::RunState::missing) continue;
    const detail::RunRow row = results_->row(run);
    RunResult result{.run = run,
                     .id = row.id,
                     .case_number = row.case_number,
                     .repeat = row.repeat,
                     .seed = row.seed,
                     .done = row.done,
                     .error = row.error,
                     .stop_reason = row.stop_reason,
                     .generations = row.generations,
                     .evaluations = row.evaluations,
                     .seconds = row.seconds,
                     .best_fitness = row.best_fitness,
                     .best = row.best};
    const std::vector<detail::SweptValue> values = results_->case_row(row.case_number).values;
    for (std::size_t key = 0; key < values.size(); ++key) {
      result.swept[plan.swept_keys[key].key] = values[key].text;
    }
    for (const Metric& metric : row.metrics) result.metrics[metric.name] = metric.value;
    runs.push_back(std::move(result));
  }
  return runs;
}

std::size_t SweepResults::runs_left() const { return results_->tally().left; }

std::size_t SweepResults::ended(std::size_t run) const {
  return results_->find(std::to_string(run));
}

std::string SweepResults::settings(std::size_t run) const {
  return results_->case_row(ended(run) / results_->plan().repeats).settings;
}

std::vector<GenerationResult> SweepResults::history(std::size_t run) const {
  std::vector<GenerationResult> history;
  results_->history(ended(run), [&](std::span<const detail::GenerationRow> rows) {
    for (const detail::GenerationRow& row : rows) {
      history.push_back({row.generation, row.island, row.evaluations, row.statistics});
    }
  });
  return history;
}

std::vector<Improvement> SweepResults::improvements(std::size_t run) const {
  return results_->improvements(ended(run));
}

std::vector<Artifact> SweepResults::artifacts(std::size_t run) const {
  return results_->artifacts(ended(run));
}

std::vector<IndividualResult> SweepResults::individuals(std::size_t run,
                                                        const std::string& table) const {
  detail::Collections collections = results_->collections(ended(run));
  std::vector<IndividualResult> individuals;
  for (detail::Member& member : collections[table]) {
    individuals.push_back({member.island, std::move(member.genome), std::move(member.score)});
  }
  return individuals;
}

}  // namespace evoterra
