#include "evoterra/framework/detail/score_cache.hpp"

#include <utility>

#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

bool ScoreCache::find(const Digest& genome, Score& score) const {
  const std::scoped_lock lock(mutex_);
  const auto found = scores_.find(genome);
  if (found == scores_.end()) return false;
  score = from_versioned<Score>(found->second);
  return true;
}

void ScoreCache::add(const Digest& genome, const Score& score) {
  if (score.failed && !score.recovered) return;
  std::string bytes = with_version(reused(score));
  const std::scoped_lock lock(mutex_);
  insert(genome, std::move(bytes));
}

void ScoreCache::insert(const Digest& genome, std::string score) {
  if (!scores_.emplace(genome, std::move(score)).second) return;
  oldest_first_.push_back(genome);
  if (oldest_first_.size() <= capacity_) return;
  scores_.erase(oldest_first_.front());
  oldest_first_.pop_front();
}

std::string ScoreCache::save(Order order) const {
  const std::scoped_lock lock(mutex_);
  Writer writer;
  if (order == Order::by_digest) {
    for (const auto& entry : scores_) writer.write(entry);
  } else {
    for (const Digest& genome : oldest_first_) writer.write(std::tie(genome, scores_.at(genome)));
  }
  return writer.take();
}

void ScoreCache::load(std::string_view bytes) {
  const std::scoped_lock lock(mutex_);
  for (Reader reader(bytes); is_on() && !reader.at_end();) {
    const auto genome = reader.read<Digest>();
    insert(genome, reader.read<std::string>());
  }
}

Score reused(Score score) {
  if (score.recovered) score.failed = score.recovered = false;
  return score;
}

}  // namespace evoterra::detail
