#include "running/ranks/remote_scorer.hpp"

#include <algorithm>
#include <chrono>
#include <system_error>

#include "running/run_task.hpp"
#include "storage/frames.hpp"

namespace evoterra::detail {

RemoteScorer::~RemoteScorer() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
    for (auto& [key, stop] : loans_) stop.request_stop();
  }
  has_order_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void RemoteScorer::receive(Message message) {
  const Key key{message.rank, message.values[0]};
  const std::scoped_lock lock(mutex_);
  if (message.tag == Tag::cancel) {
    if (loans_.contains(key)) loans_.at(key).request_stop();
    return;
  }
  if (message.tag == Tag::score) loans_.try_emplace(key);
  orders_.push_back(std::move(message));
  try {
    if (threads_.size() < std::min(slots_, busy_ + orders_.size())) {
      threads_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    if (threads_.empty()) throw;
  }
  has_order_.notify_one();
}

void RemoteScorer::serve() {
  std::unique_lock lock(mutex_);
  while (true) {
    has_order_.wait(lock, [&] { return is_closing_ || (!orders_.empty() && busy_ < slots_); });
    if (is_closing_) return;
    const Message order = std::move(orders_.front());
    orders_.pop_front();
    ++busy_;
    if (order.tag == Tag::open) prepare(order, lock);
    if (order.tag == Tag::score) score(order, lock);
    if (order.tag == Tag::close) open_.erase({order.rank, order.values[0]});
    --busy_;
  }
}

void RemoteScorer::prepare(const Message& order, std::unique_lock<std::mutex>& lock) {
  const std::uint64_t number = order.values[0];
  open_.try_emplace({order.rank, number});
  Message answer{order.rank, Tag::ready, {number}};
  std::shared_ptr<const Case> read;
  lock.unlock();
  try {
    read = cases_.get(number);
    read->model->prepare();
    answer.values[1] = queue_.slots_for(read->model->workers());
  } catch (...) {
    answer.bytes = current_error();
  }
  lock.lock();
  const auto entry = open_.find({order.rank, number});
  if (entry == open_.end()) return;
  entry->second = std::move(read);
  if (answer.values[1] > 0) slots_ = answer.values[1];
  network_.send(std::move(answer));
}

void RemoteScorer::score(const Message& order, std::unique_lock<std::mutex>& lock) {
  using Clock = std::chrono::steady_clock;
  const auto [loan, number] = order.values;
  const std::stop_token cancelled = loans_.at({order.rank, loan}).get_token();
  const auto entry = open_.find({order.rank, number});
  const std::shared_ptr<const Case> read = entry == open_.end() ? nullptr : entry->second;
  lock.unlock();

  Message answer{order.rank, Tag::unscored, {loan}};
  try {
    if (read && !cancelled.stop_requested()) {
      const Clock::time_point began = Clock::now();
      std::vector<Score> scores = read->model->score_packed(order.bytes, cancelled);
      const double seconds = std::chrono::duration<double>(Clock::now() - began).count();
      answer.bytes = bytes_of(std::pair(seconds, std::move(scores)));
      answer.tag = Tag::scored;
    }
  } catch (...) {
    if (!cancelled.stop_requested()) answer.bytes = current_error();
  }
  network_.send(std::move(answer));
  lock.lock();
  loans_.erase({order.rank, loan});
}

}  // namespace evoterra::detail
