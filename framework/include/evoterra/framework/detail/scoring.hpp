#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <vector>

#include "evoterra/framework/detail/samples.hpp"
#include "evoterra/framework/problem.hpp"
#include "evoterra/framework/stop.hpp"

namespace evoterra::detail {

/// Individuals on their way through an evaluator. It must not move meanwhile.
template <class Genome>
struct Submission {
  std::vector<Request<Genome>> requests;
  std::vector<Request<Genome>> unanswered;  ///< After a resume: those that the journal lacks.
  std::optional<StepInfo> step;
  std::optional<Batch<Genome>> batch;
};

/// The evaluator's side of one step: numbers the evaluations, takes what it can from the journal,
/// averages samples, writes refined genomes back, sums up violations, and counts failures and
/// improvements.
template <class Genome>
class Scoring {
 public:
  Scoring(const Scorer<Genome>& problem, const StepInfo& step)
      : problem_(problem), step_(step), counts_{.constraint_counts = step.constraint_counts} {}

  /// Asks for those individuals that have no score, or a noisy one from an earlier generation.
  void submit(std::span<Individual<Genome>> individuals, Submission<Genome>& submission) {
    submission.requests.reserve(individuals.size());
    for (Individual<Genome>& one : individuals) {
      if (!has_score(one)) submission.requests.push_back({&one});
    }
    send(submission, 0);
  }

  void wait(Submission<Genome>& submission) {
    receive(submission);
    if (problem_.sampling.samples > 1) average(submission);
    std::int64_t evaluation = received_ - std::ssize(submission.requests);
    for (const Request<Genome>& request : submission.requests) {
      take_in(*request.individual, ++evaluation);
    }
  }

  /// Of those of the submission's numbered requests that the journal cannot answer.
  Batch<Genome>& make_batch(Submission<Genome>& submission) const {
    const StepInfo& step = *submission.step;
    const Journal* journal = step.execution.journal;
    const bool may_recall = journal != nullptr && !journal->empty();
    submission.unanswered.clear();
    for (const Request<Genome>& request : submission.requests) {
      Individual<Genome>& one = *request.individual;
      const bool known =
          may_recall && journal->recall({step.island, request.evaluation}, one.score);
      one.scored_in = known ? step.generation : one.unscored;
      if (known && problem_.hooks) problem_.hooks->recalled(one);
      if (may_recall && !known) submission.unanswered.push_back(request);
    }
    return submission.batch.emplace(may_recall ? submission.unanswered : submission.requests, step,
                                    problem_.maximize, problem_.obeys_constraints);
  }

  /// Counts the answers that a window got for one genome, and gives `one` their mean.
  void take_samples(const std::vector<Submission<Genome>>& samples, Individual<Genome>& one) {
    counts_.evaluations += std::ssize(samples);
    for (const Submission<Genome>& sample : samples) count_answers(sample);
    if (samples.size() == 1) {
      one.score = std::move(samples[0].requests[0].individual->score);
    } else {
      MeanScore all;
      for (const Submission<Genome>& sample : samples)
        all.add(sample.requests[0].individual->score);
      one.score = all.mean();
    }
    one.scored_in = step_.generation;
    take_in(one, received_);
  }

  /// What stands for the run's seed in one sample, so that each has seeds of its own.
  std::uint64_t seed_of_sample(std::size_t sample) const {
    if (problem_.sampling.samples <= 1) return step_.seed;
    return combine(step_.seed, hash_name("sample") + sample);
  }

  const Scorer<Genome>& problem() const { return problem_; }
  const StepInfo& step() const { return step_; }

  /// Of which only the evaluations, failures, recoveries and constraints are counted.
  const Progress& counts() const { return counts_; }

  /// On the scores of this step alone, and numbered within it.
  const std::vector<Improvement>& improvements() const { return improvements_; }

  /// If there are constraints, the best of this step with no violation tolerated; else unscored.
  const Individual<Genome>& strict_best() const { return strict_best_; }

 private:
  void average(Submission<Genome>& submission) {
    std::vector<Request<Genome>>& requests = submission.requests;
    std::vector<MeanScore> means(requests.size());
    for (std::size_t sample = 1;; ++sample) {
      for (std::size_t i = 0; i < means.size(); ++i) means[i].add(requests[i].individual->score);
      if (sample == problem_.sampling.samples) break;
      send(submission, sample);
      receive(submission);
    }
    for (std::size_t i = 0; i < means.size(); ++i) requests[i].individual->score = means[i].mean();
  }

  void take_in(Individual<Genome>& one, std::int64_t evaluation) {
    Score& score = one.score;
    if (!score.refinement.empty()) adopt_refinement(one);
    score.violation = 0;
    score.tolerated = false;
    if (counts_.constraint_counts.any()) {
      score.violation = problem_.constraints.violation(score);
      if (strict_best_.scored_in == one.unscored || score < strict_best_.score) strict_best_ = one;
      score.tolerated = is_tolerated(score, step_.threshold);
    }
    if (score.fitness < counts_.record && ScoreOrder::is_feasible(score)) {
      counts_.record = score.fitness;
      improvements_.push_back({evaluation, score.fitness});
    }
  }

  void adopt_refinement(Individual<Genome>& one) {
    const std::vector<std::uint64_t> refinement = std::move(one.score.refinement);
    if (problem_.adopt) counts_.local_evaluations += problem_.adopt(one.genome, refinement);
    one.score.size = genome_size(one.genome);
  }

  /// Scores that are refused leave the journal, so that a mended fitness is asked again.
  void count_constraints(const Submission<Genome>& submission) {
    ConstraintCounts& counts = counts_.constraint_counts;
    for (const Request<Genome>& request : submission.requests) {
      const ConstraintCounts own = ConstraintCounts::of(request.individual->score);
      if (own == counts) continue;
      if (Journal* journal = step_.execution.journal; journal != nullptr && !counts.fit(own)) {
        const ConstraintCounts& settled = step_.constraint_counts;
        journal->forget_if([&](const Score& score) {
          return !settled.is_known || !settled.fit(ConstraintCounts::of(score));
        });
      }
      counts.join(own);
    }
  }

  void send(Submission<Genome>& submission, std::size_t sample) {
    submission.step.emplace(step_).seed = seed_of_sample(sample);
    for (Request<Genome>& request : submission.requests) {
      request.evaluation = static_cast<std::uint64_t>(counts_.evaluations++);
    }
    call(&Evaluator<Genome>::submit, make_batch(submission));
  }

  void receive(Submission<Genome>& submission) {
    call(&Evaluator<Genome>::wait, *submission.batch);
    count_answers(submission);
  }

  void count_answers(const Submission<Genome>& submission) {
    for (const Request<Genome>& request : submission.requests) {
      const Individual<Genome>& one = *request.individual;
      if (one.scored_in == one.unscored) throw std::logic_error("a genome was left unscored");
      counts_.failures += one.score.failed ? 1 : 0;
      counts_.recoveries += one.score.recovered ? 1 : 0;
    }
    received_ += std::ssize(submission.requests);
    count_constraints(submission);
    if (!problem_.hooks) return;
    for (const Request<Genome>& request : submission.requests) {
      problem_.hooks->received(*request.individual, step_.island,
                               submission.step->evaluation_seed(request.evaluation));
    }
  }

  void call(void (Evaluator<Genome>::*action)(Batch<Genome>&), Batch<Genome>& batch) {
    if (batch.size() == 0) return;
    try {
      if (!evaluator_) evaluator_ = problem_.evaluator();
      (*evaluator_.*action)(batch);
    } catch (...) {
      evaluator_.reset();  // Before the individuals in flight go out of scope.
      throw;
    }
  }

  bool has_score(const Individual<Genome>& one) const {
    return problem_.noisy ? one.scored_in == step_.generation : one.scored_in != one.unscored;
  }

  const Scorer<Genome>& problem_;
  StepInfo step_;
  Progress counts_;
  std::int64_t received_ = 0;
  std::vector<Improvement> improvements_;
  Individual<Genome> strict_best_;
  std::unique_ptr<Evaluator<Genome>> evaluator_;
};

}  // namespace evoterra::detail
