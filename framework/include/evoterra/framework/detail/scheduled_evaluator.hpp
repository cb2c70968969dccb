// The side of a Scheduler that knows the genome type.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/problem_definition.hpp"
#include "evoterra/framework/detail/scheduler.hpp"
#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

/// What it takes to score genomes in this process, and to send them to another.
template <class Genome>
struct LocalProblem {
  const Scorer<Genome>& scorer;
  const GenomeOutput<Genome>& output;
};

/// A genome travels as a checkpoint holds it, with all that a problem can learn from its batch.
template <class Genome>
class TypedJob final : public Job {
 public:
  TypedJob(Batch<Genome>& batch, const LocalProblem<Genome>& problem)
      : batch_(batch), problem_(problem) {}

  std::size_t size() const override { return batch_.size(); }
  const std::stop_token& interruption() const override { return batch_.interruption(); }

  void score(std::size_t first, std::size_t end, const std::stop_token& interruption) override {
    Batch<Genome> part = batch_;
    part.requests_ = part.requests_.subspan(first, end - first);
    part.interruption_ = &interruption;
    score_now(part, problem_.scorer);
  }

  std::string pack(std::size_t first, std::size_t end) const override {
    const StepInfo& step = batch_.step_;
    Writer writer;
    writer.write(Header{step.seed, step.island, step.generation, batch_.run(), batch_.repeat(),
                        end - first});
    for (std::size_t i = first; i < end; ++i) {
      writer.write(batch_.requests_[i].evaluation);
      if constexpr (Storable<Genome>) {
        writer.write(batch_.genome(i));
      } else {
        writer.write(problem_.output.text(batch_.genome(i)));
      }
    }
    return writer.take();
  }

  void set(std::size_t index, Score score) override { batch_.set(index, std::move(score)); }

  bool is_lost(std::size_t index) const override {
    const Score& score = batch_.requests_[index].individual->score;
    return score.failed && !score.recovered;
  }

  /// The scores keep the problem's own sign, since `set` is still to come.
  static std::vector<Score> score_packed(std::string_view bytes,
                                         const LocalProblem<Genome>& problem,
                                         const std::stop_token& interruption) {
    Reader reader(bytes);
    const auto [seed, island, generation, run, repeat, count] = reader.read<Header>();
    Population<Genome> individuals(count);
    std::vector<Request<Genome>> requests;
    for (Individual<Genome>& one : individuals) {
      requests.push_back({&one, reader.read<std::uint64_t>()});
      if constexpr (Storable<Genome>) {
        reader.read(one.genome);
      } else {
        one.genome = problem.output.parse(reader.read<std::string>());
      }
    }
    const Team alone;
    const Execution execution{.team = alone, .interruption = interruption, .label = {run, repeat}};
    const StepInfo step{execution, seed, island, generation};
    Batch<Genome> batch(requests, step, false, problem.scorer.obeys_constraints);
    score_now(batch, problem.scorer);
    for (const Individual<Genome>& one : individuals) {
      if (one.scored_in == one.unscored) throw std::logic_error("a genome was left unscored");
    }
    return scores_of(individuals);
  }

 private:
  using Header = std::tuple<std::uint64_t, std::uint64_t, std::int64_t, std::uint64_t,
                            std::uint64_t, std::uint64_t>;

  static void score_now(Batch<Genome>& batch, const Scorer<Genome>& scorer) {
    const std::unique_ptr<Evaluator<Genome>> evaluator = scorer.evaluator();
    evaluator->submit(batch);
    evaluator->wait(batch);
  }

  Batch<Genome>& batch_;
  LocalProblem<Genome> problem_;
};

template <class Genome>
class ScheduledEvaluator final : public Evaluator<Genome> {
 public:
  ScheduledEvaluator(Scheduler& scheduler, const LocalProblem<Genome>& problem)
      : problem_(problem), evaluator_(scheduler.open()) {}

  void submit(Batch<Genome>& batch) override {
    evaluator_->submit(jobs_.try_emplace(&batch, batch, problem_).first->second);
  }

  void wait(Batch<Genome>& batch) override {
    evaluator_->wait(jobs_.at(&batch));
    jobs_.erase(&batch);
  }

 private:
  LocalProblem<Genome> problem_;
  std::map<const Batch<Genome>*, TypedJob<Genome>> jobs_;
  std::unique_ptr<JobEvaluator> evaluator_;  ///< Last, so that it ends before the jobs.
};

}  // namespace evoterra::detail
