#include "cache/cache.hpp"

#include "evoterra/framework/settings.hpp"
#include "mesh.hpp"

namespace evoterra::world {
namespace {

std::size_t mebibytes_in_bytes(double count) { return static_cast<std::size_t>(count * 0x1p20); }

}  // namespace

void CacheSettings::declare(Settings& settings) {
  const Rule size = between(0, 1e9).incidental();
  settings.add("memory_mebibytes", memory_mebibytes, size, "The limit of the cache in memory");
  settings.add("folder", folder, anything().incidental(), "Of the cache on disk; empty for none");
  settings.add("disk_mebibytes", disk_mebibytes, size, "The limit of the cache on disk");
}

Cache::Cache(const CacheSettings& settings, const std::string& directory)
    : memory_(mebibytes_in_bytes(settings.memory_mebibytes)) {
  if (settings.folder.empty()) return;
  const bool is_relative = !settings.folder.starts_with('/') && !directory.empty();
  disk_.emplace(is_relative ? directory + '/' + settings.folder : settings.folder,
                mebibytes_in_bytes(settings.disk_mebibytes));
}

std::shared_ptr<const Chunk> Cache::chunk(const CacheKey& key, const std::function<Chunk()>& make) {
  if (auto known = recall(key)) return std::static_pointer_cast<const Chunk>(known);
  std::optional<Chunk> made = disk_ ? disk_->load(key) : std::nullopt;
  if (!made) {
    made = make();
    if (disk_) disk_->store(key, *made);
  }
  auto chunk = std::make_shared<const Chunk>(std::move(*made));
  remember(key, chunk, sizeof(Chunk) + bytes_of(chunk->contents));
  return chunk;
}

std::shared_ptr<const Plan> Cache::plan(CacheKey key, const std::function<Plan()>& make) {
  key.level = -1 - key.level;  // No chunk has a negative level.
  if (auto known = recall(key)) return std::static_pointer_cast<const Plan>(known);
  auto plan = std::make_shared<const Plan>(make());
  remember(key, plan, plan->bytes());
  return plan;
}

std::shared_ptr<const void> Cache::recall(const CacheKey& key) {
  const std::scoped_lock lock(mutex_);
  const auto* found = memory_.find(key);
  return found == nullptr ? nullptr : *found;
}

void Cache::remember(const CacheKey& key, std::shared_ptr<const void> value, std::size_t bytes) {
  // The limit also covers the cache's own nodes, and the gaps that the allocator leaves.
  const std::size_t charged = 512 + bytes + bytes / 3;
  const std::scoped_lock lock(mutex_);
  memory_.put(key, std::move(value), charged, [](const CacheKey& /*evicted*/) {});
}

}  // namespace evoterra::world
