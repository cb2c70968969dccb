#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "agents/plan.hpp"
#include "cache/disk_cache.hpp"

namespace evoterra::world {

/// The key "cache" of a world file.
struct CacheSettings {
  double memory_mebibytes = 256;
  std::string folder;
  double disk_mebibytes = 1024;

  void declare(Settings& settings);
};

/// Keeps chunks and plans in memory, and chunks on disk too. Any number of threads and worlds may
/// share one. Two threads that miss the same thing both make it.
class Cache {
 public:
  /// A relative folder starts at `directory`.
  Cache(const CacheSettings& settings, const std::string& directory);

  std::shared_ptr<const Chunk> chunk(const CacheKey& key, const std::function<Chunk()>& make);

  /// The key's level is the number of agents that have worked on the plan.
  std::shared_ptr<const Plan> plan(CacheKey key, const std::function<Plan()>& make);

 private:
  std::shared_ptr<const void> recall(const CacheKey& key);
  void remember(const CacheKey& key, std::shared_ptr<const void> value, std::size_t bytes);

  std::mutex mutex_;
  Lru<CacheKey, std::shared_ptr<const void>> memory_;
  std::optional<DiskCache> disk_;
};

}  // namespace evoterra::world
