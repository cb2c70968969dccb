// How a runner decides where and when genomes are scored, without knowing their type.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "evoterra/framework/score.hpp"
#include "evoterra/framework/team.hpp"

namespace evoterra::detail {

/// What a problem whose scores come from other processes says of them, by `own_workers()`.
struct Workers {
  std::optional<std::size_t> count;  ///< One for each thread if empty.
  std::string program;               ///< Problems with the same text share their workers.
  /// Called when a whole batch has failed. Throws if the workers have never answered.
  std::function<void()> require_an_answer;
};

/// A batch with its genome type hidden. Different ranges may be used from different threads.
class Job {
 public:
  virtual ~Job() = default;

  virtual std::size_t size() const = 0;
  virtual const std::stop_token& interruption() const = 0;

  /// Scores a range in this process, and returns when it is done.
  virtual void score(std::size_t first, std::size_t end, const std::stop_token& interruption) = 0;

  /// A range as bytes for Model::score_packed, whose answers go to `set`.
  virtual std::string pack(std::size_t first, std::size_t end) const = 0;
  virtual void set(std::size_t index, Score score) = 0;

  /// Whether a genome that has been scored got no answer.
  virtual bool is_lost(std::size_t index) const = 0;
};

/// An Evaluator for jobs, with the same contract.
class JobEvaluator {
 public:
  virtual ~JobEvaluator() = default;

  virtual void submit(Job& job) = 0;
  virtual void wait(Job& job) = 0;
};

/// Serves one run. Nothing that it does can change a result.
class Scheduler {
 public:
  virtual ~Scheduler() = default;

  virtual std::unique_ptr<JobEvaluator> open() = 0;

  /// As Team::for_each, for calls that wait for scores: more of them may overlap than there are
  /// threads.
  virtual void overlap(const Team& team, std::size_t count,
                       const std::function<void(std::size_t)>& body) = 0;
};

}  // namespace evoterra::detail
