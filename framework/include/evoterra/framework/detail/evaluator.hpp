#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <type_traits>

#include "evoterra/framework/batch.hpp"
#include "evoterra/framework/detail/job_queue.hpp"

namespace evoterra::detail {

/// All that stands between an algorithm and whatever computes its scores: threads, worker processes
/// or Python. One thread at a time uses an evaluator, and may have many batches in flight.
template <class Genome>
class Evaluator {
 public:
  /// Abandons the batches in flight: no score is set afterwards.
  virtual ~Evaluator() = default;

  /// Returns at once. The batch lives until it has been waited for, or the evaluator has ended.
  virtual void submit(Batch<Genome>& batch) = 0;

  /// Returns when every genome of a submitted batch has its score. An evaluator that has thrown is
  /// not used again.
  virtual void wait(Batch<Genome>& batch) = 0;
};

/// Sees a run's answers, those too that reach no evaluator. Islands call it side by side.
template <class Genome>
class EvaluationHooks {
 public:
  virtual ~EvaluationHooks() = default;

  /// What an island uses in the place of its evaluator.
  virtual std::unique_ptr<Evaluator<Genome>> wrap(std::unique_ptr<Evaluator<Genome>> inner) = 0;

  /// The journal had this answer. It is received later, as any other.
  virtual void recalled(const Individual<Genome>& one) = 0;

  /// Once for each evaluation, in the order in which the island counts them.
  virtual void received(const Individual<Genome>& one, std::uint64_t island,
                        std::uint64_t seed) = 0;
};

/// The argument tells a problem that takes several types of genome which one is meant.
template <class Genome>
using OpenEvaluator = std::function<std::unique_ptr<Evaluator<Genome>>(std::type_identity<Genome>)>;

/// Has a function in this process score each batch, on the waiting thread and all free ones.
template <class Genome>
class ThreadEvaluator final : public Evaluator<Genome> {
 public:
  explicit ThreadEvaluator(const std::function<void(Batch<Genome>&)>& score) : score_(score) {}

  void submit(Batch<Genome>& /*batch*/) override {}
  void wait(Batch<Genome>& batch) override { score_(batch); }

 private:
  const std::function<void(Batch<Genome>&)>& score_;
};

/// The same for many small batches in flight: the free threads begin on them at once.
template <class Genome>
class BackgroundEvaluator final : public Evaluator<Genome> {
 public:
  BackgroundEvaluator(const std::function<void(Batch<Genome>&)>& score, const Team& team)
      : score_(score), jobs_(team) {}

  void submit(Batch<Genome>& batch) override {
    jobs_.submit(&batch, [this, &batch] { score_(batch); });
  }
  void wait(Batch<Genome>& batch) override { jobs_.wait(&batch); }

 private:
  const std::function<void(Batch<Genome>&)>& score_;
  JobQueue jobs_;
};

}  // namespace evoterra::detail
