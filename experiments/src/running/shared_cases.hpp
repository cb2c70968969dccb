#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>

#include "evoterra/experiments/detail/experiment.hpp"

namespace evoterra::detail {

/// Lets the runs of a case share one model, for as long as any thread holds it.
class SharedCases {
 public:
  explicit SharedCases(const Experiment& experiment) : experiment_(experiment) {}

  std::shared_ptr<const Case> get(std::size_t number) {
    const std::shared_ptr<Entry> entry = entry_for(number);
    const std::scoped_lock lock(entry->reading);
    if (!entry->read.model) entry->read = experiment_.read_case(number);
    return {entry, &entry->read};
  }

 private:
  struct Entry {
    std::mutex reading;
    Case read;
  };

  std::shared_ptr<Entry> entry_for(std::size_t number) {
    const std::scoped_lock lock(mutex_);
    std::erase_if(entries_, [](const auto& entry) { return entry.second.expired(); });
    std::shared_ptr<Entry> entry = entries_[number].lock();
    if (!entry) entries_[number] = entry = std::make_shared<Entry>();
    return entry;
  }

  const Experiment& experiment_;
  std::mutex mutex_;
  std::map<std::size_t, std::weak_ptr<Entry>> entries_;
};

}  // namespace evoterra::detail
