#include "command/pool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <thread>
#include <utility>

namespace evoterra::fitness {
namespace {

constexpr std::size_t most_output_bytes = 100'000;
constexpr std::size_t failures_all_shown = 8;
constexpr std::chrono::seconds time_to_finish{1};

void write_line(const std::string& text) { std::fputs((text + '\n').c_str(), stderr); }

}  // namespace

WorkerPool::~WorkerPool() { retire(idle_); }

std::shared_ptr<const Invocation> WorkerPool::want(const Invocation& invocation) {
  auto wanted = std::make_shared<const Invocation>(invocation);
  const std::scoped_lock lock(mutex_);
  std::erase_if(wanted_, [](const auto& entry) { return entry.expired(); });
  wanted_.push_back(wanted);
  return wanted;
}

WorkerPool::Lease WorkerPool::lease(const Invocation& invocation, std::size_t most,
                                    std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  if (!vacancy_.wait_for(lock, patience, [&] { return busy_ < most; })) return {};
  ++busy_;
  const auto end_lease = [this](Worker* worker) {
    delete worker;
    vacate();
  };
  const auto found = std::ranges::find(idle_, invocation, &Worker::invocation);
  if (found != idle_.end()) {
    Lease lease(found->release(), end_lease);
    idle_.erase(found);
    return lease;
  }

  Workers unwanted = take_unwanted();
  lock.unlock();
  try {
    retire(std::exchange(unwanted, {}));
    return {new Worker(invocation), end_lease};
  } catch (...) {
    vacate();
    throw;
  }
}

void WorkerPool::hand_back(Lease lease) {
  {
    const std::scoped_lock lock(mutex_);
    idle_.emplace_back(lease.release());
  }
  vacate();
}

void WorkerPool::restart(Lease& lease) {
  auto successor = std::make_unique<Worker>(lease->invocation());
  const std::unique_ptr<Worker> predecessor(lease.release());
  lease.reset(successor.release());
}

void WorkerPool::show_output(const std::string& errors) {
  if (errors.empty()) return;
  const std::size_t before = output_bytes_.fetch_add(errors.size());
  if (before > most_output_bytes) return;
  write_line(errors);
  if (before + errors.size() > most_output_bytes) {
    write_line("evoterra: from here on, a worker's error output is shown only if it fails");
  }
}

void WorkerPool::show_failure(const std::string& message) {
  const std::size_t number = ++failures_;
  if (number > failures_all_shown && !std::has_single_bit(number)) return;
  const std::string next =
      number < failures_all_shown ? "" : fmt::format(" (the next shown is {})", 2 * number);
  write_line(fmt::format("evoterra: failed attempt {}{}: {}", number, next, message));
}

void WorkerPool::show_once(const std::string& hint) {
  const std::scoped_lock lock(mutex_);
  if (hints_shown_.insert(hint).second) write_line("evoterra: " + hint);
}

/// The idle workers of the commands that a sweep has left behind.
WorkerPool::Workers WorkerPool::take_unwanted() {
  Workers unwanted;
  for (std::unique_ptr<Worker>& worker : idle_) {
    const auto wants = [&](const auto& entry) {
      const std::shared_ptr<const Invocation> wanted = entry.lock();
      return wanted && *wanted == worker->invocation();
    };
    if (std::ranges::none_of(wanted_, wants)) unwanted.push_back(std::move(worker));
  }
  std::erase(idle_, nullptr);
  return unwanted;
}

/// Gives workers a moment to finish by themselves, and so to write their files.
void WorkerPool::retire(const Workers& workers) {
  for (const auto& worker : workers) worker->dismiss();
  const auto deadline = Worker::Clock::now() + time_to_finish;
  for (const auto& worker : workers) {
    while (!worker->has_ended() && Worker::Clock::now() < deadline) {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    show_output(worker->take_errors());
  }
}

void WorkerPool::vacate() {
  {
    const std::scoped_lock lock(mutex_);
    --busy_;
  }
  vacancy_.notify_all();
}

}  // namespace evoterra::fitness
