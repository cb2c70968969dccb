#include "running/ranks/rank.hpp"

#include <algorithm>

namespace evoterra::detail {

Rank::Rank(Network& network, RunQueue* runs, const Resources& own)
    : network_(network), runs_(runs), stop_(own.stop), lender_(network, own.scores, own.note) {
  if (runs != nullptr) coordinator_.emplace(network, *runs, own.parts, own.groups);
  scorer_.emplace(network, own.cases, own.scores);
  if (runs == nullptr) network.listen(this);
}

std::optional<std::size_t> Rank::take() {
  if (runs_ != nullptr) {
    const std::optional<std::size_t> run = runs_->take();
    // The root takes a run before it deals any, so that it has a lone run's progress to show.
    if (!is_listening_.exchange(true)) network_.listen(this);
    return run;
  }
  tell_root(Tag::request);
  const std::optional<Message> answer = await(Tag::run);
  return answer && answer->values[0] != 0 ? std::optional(answer->values[1]) : std::nullopt;
}

void Rank::report(std::size_t done, std::size_t failed) {
  if (runs_ != nullptr) return runs_->report(done, failed);
  done_ += done;
  failed_ += failed;
}

bool Rank::hand_over(const std::string& bytes, Durability durability) {
  if (runs_ != nullptr || stop_.stop_requested()) return false;
  network_.send({0, Tag::part, {static_cast<std::uint64_t>(durability)}, bytes});
  return await(Tag::written).has_value();
}

bool Rank::hand_over(std::size_t run, const std::string& run_id, const Checkpoint& checkpoint) {
  constexpr std::size_t largest_state = std::size_t{1} << 20U;
  if (runs_ != nullptr || stop_.stop_requested()) return false;
  if (checkpoint.state.size() > largest_state) return false;
  network_.send({0, Tag::checkpoint, {run}, group_entry(run_id, checkpoint)});
  return true;
}

void Rank::drop_checkpoint(std::size_t run) {
  if (runs_ == nullptr) network_.send({0, Tag::checkpoint, {run}});
}

void Rank::help() {
  if (!stop_.stop_requested()) {
    tell_root(Tag::idle);
    await(Tag::end);
  }
  network_.listen(nullptr);
  scorer_.reset();
}

void Rank::receive(Message message) {
  switch (message.tag) {
    case Tag::request:
    case Tag::part:
    case Tag::checkpoint:
    case Tag::idle:
      return coordinator_->receive(message);
    case Tag::helper:
    case Tag::ready:
    case Tag::scored:
    case Tag::unscored:
      return lender_.receive(message);
    case Tag::open:
    case Tag::close:
    case Tag::score:
    case Tag::cancel:
      return scorer_->receive(std::move(message));
    default:
      const std::scoped_lock lock(mutex_);
      answers_.push_back(std::move(message));
      has_answer_.notify_all();
  }
}

void Rank::tell_root(Tag tag) { network_.send({0, tag, {done_.exchange(0), failed_.exchange(0)}}); }

std::optional<Message> Rank::await(Tag tag) {
  std::unique_lock lock(mutex_);
  const auto find = [&] { return std::ranges::find(answers_, tag, &Message::tag); };
  if (!has_answer_.wait(lock, stop_, [&] { return find() != answers_.end(); })) return std::nullopt;
  const auto found = find();
  Message answer = std::move(*found);
  answers_.erase(found);
  return answer;
}

}  // namespace evoterra::detail
