// Asynchronous evolution that repeats to the bit: a fixed number of offspring is open at any time,
// and their scores are taken in in the order of their births, whichever was ready first.
#pragma once

#include <cstdint>
#include <deque>
#include <list>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/scoring.hpp"

namespace evoterra {
class Settings;
}

namespace evoterra::detail {

/// The part of a run's state that holds one island's open offspring, the oldest first.
template <class Genome>
struct Window {
  struct Offspring {
    Individual<Genome> individual;
    std::int64_t bred_in = 0;  ///< The generation that its seeds come from.

    static auto fields(auto& self) { return std::tie(self.individual, self.bred_in); }
  };

  std::uint64_t taken_in = 0;  ///< So also the number of the oldest.
  std::list<Offspring> open;

  static auto fields(auto& self) { return std::tie(self.taken_in, self.open); }
};

/// The evaluations of a Window that are under way. They outlast a step, but are no part of the
/// state: any that are lost are asked for again, unless the journal has their answers.
template <class Genome>
class OpenEvaluations {
 public:
  /// Makes sure that exactly the window's offspring are under way.
  void resume(const Window<Genome>& window, const Scoring<Genome>& scoring) {
    const Execution& now = scoring.step().execution;
    const bool goes_on = execution_ && &execution_->team == &now.team &&
                         execution_->interruption == now.interruption &&
                         next_ == window.taken_in + window.open.size() &&
                         entries_.size() == window.open.size();
    if (goes_on) return;
    evaluator_.reset();
    entries_.clear();
    execution_.emplace(now);
    evaluator_ = scoring.problem().evaluator(&now.team);
    next_ = window.taken_in;
    for (const auto& offspring : window.open) submit(offspring, scoring);
  }

  void submit(const typename Window<Genome>::Offspring& offspring, const Scoring<Genome>& scoring) {
    const Scorer<Genome>& problem = scoring.problem();
    const std::size_t samples = problem.sampling.samples;
    const std::uint64_t first = Journal::in_window + next_++ * samples;
    Entry& entry = entries_.emplace_back();
    const Individual<Genome>& one = offspring.individual;
    if (!problem.noisy && one.scored_in != one.unscored) return;

    entry.samples.assign(samples, {one.genome});
    entry.submissions = std::vector<Submission<Genome>>(samples);
    for (std::size_t i = 0; i < samples; ++i) {
      Submission<Genome>& submission = entry.submissions[i];
      submission.requests.push_back({&entry.samples[i], first + i});
      submission.step.emplace(StepInfo{*execution_, scoring.seed_of_sample(i),
                                       scoring.step().island, offspring.bred_in});
      if (scoring.make_batch(submission).size() > 0) evaluator_->submit(*submission.batch);
    }
  }

  /// Waits for the score of the oldest, and gives it to `one`.
  void take_oldest(Individual<Genome>& one, Scoring<Genome>& scoring) {
    Entry& entry = entries_.front();
    for (Submission<Genome>& submission : entry.submissions) {
      std::optional<Batch<Genome>>& batch = submission.batch;
      if (batch && batch->size() > 0) evaluator_->wait(*batch);
    }
    if (!entry.submissions.empty()) scoring.take_samples(entry.submissions, one);
    entries_.pop_front();
  }

 private:
  struct Entry {
    Population<Genome> samples;
    std::vector<Submission<Genome>> submissions;  ///< One for each sample.
  };

  std::uint64_t next_ = 0;
  std::optional<Execution> execution_;
  std::deque<Entry> entries_;
  std::unique_ptr<Evaluator<Genome>> evaluator_;  ///< Last, so that it ends before its batches.
};

/// Declares an algorithm's key `window`. It cannot serve a mutation that `learns` from its effect.
void declare_window(Settings& settings, std::optional<std::size_t>& window, bool learns = false);

}  // namespace evoterra::detail
