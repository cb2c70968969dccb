#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "evoterra/framework/detail/evaluator.hpp"
#include "evoterra/framework/detail/score_cache.hpp"

namespace evoterra::detail {

/// Passes on only the genomes that are neither in the cache nor in flight already. Filling the
/// cache is left to whoever has checked the scores.
template <class Genome>
class CachingEvaluator final : public Evaluator<Genome> {
 public:
  using DigestOf = std::function<Digest(const Genome&)>;

  CachingEvaluator(std::unique_ptr<Evaluator<Genome>> inner, const ScoreCache& cache,
                   DigestOf digest)
      : cache_(cache), digest_(std::move(digest)), inner_(std::move(inner)) {}

  void submit(Batch<Genome>& batch) override {
    InFlight& own = in_flight_[&batch];
    for (const Request<Genome>& request : batch.requests_) {
      Individual<Genome>& one = *request.individual;
      const Digest digest = digest_(one.genome);
      if (cache_.find(digest, one.score)) {
        one.scored_in = batch.generation();
        if (!first_found_) first_found_.emplace(one.genome);
        continue;
      }
      std::shared_ptr<Question>& question = open_[digest];
      if (question) {
        own.duplicates.emplace_back(&one, question);
        continue;
      }
      question = std::make_shared<Question>(Question{&own});
      own.requests.push_back(request);
      own.digests.push_back(digest);
    }
    if (own.requests.empty()) return;
    own.batch.emplace(batch).requests_ = own.requests;
    if (first_found_) own.batch->cached_genome_ = &*first_found_;
    inner_->submit(*own.batch);
  }

  void wait(Batch<Genome>& batch) override {
    InFlight& own = in_flight_.at(&batch);
    collect(own);
    for (const auto& [one, question] : own.duplicates) {
      if (question->asked_in != nullptr) collect(*question->asked_in);
      if (!question->answer) continue;
      one->score = *question->answer;
      one->scored_in = batch.generation();
    }
    for (const Digest& digest : own.digests) open_.erase(digest);
    in_flight_.erase(&batch);
  }

 private:
  struct InFlight;

  struct Question {
    InFlight* asked_in = nullptr;  ///< Until that has been collected.
    std::optional<Score> answer;
  };

  struct InFlight {
    std::vector<Request<Genome>> requests;  ///< Those that are passed on.
    std::vector<Digest> digests;            ///< Of their genomes.
    std::optional<Batch<Genome>> batch;     ///< Until it has been collected.
    std::vector<std::pair<Individual<Genome>*, std::shared_ptr<Question>>> duplicates;
  };

  void collect(InFlight& asked) {
    if (!asked.batch) return;
    inner_->wait(*asked.batch);
    asked.batch.reset();
    for (std::size_t i = 0; i < asked.requests.size(); ++i) {
      const Individual<Genome>& one = *asked.requests[i].individual;
      Question& question = *open_.at(asked.digests[i]);
      question.asked_in = nullptr;
      if (one.scored_in != one.unscored) question.answer = reused(one.score);
    }
  }

  const ScoreCache& cache_;
  DigestOf digest_;
  std::optional<Genome> first_found_;
  std::map<Digest, std::shared_ptr<Question>> open_;
  std::map<const Batch<Genome>*, InFlight> in_flight_;
  std::unique_ptr<Evaluator<Genome>> inner_;  ///< Last, so that it ends before its batches.
};

}  // namespace evoterra::detail
