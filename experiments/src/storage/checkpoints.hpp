#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "evoterra/io/detail/atomic_file.hpp"
#include "storage/records.hpp"

namespace evoterra::detail {

inline constexpr std::string_view checkpoint_extension = ".checkpoint";

struct Checkpoint {
  CheckpointRecord record;
  std::string state;  ///< From Search::save.
};

std::filesystem::path checkpoint_path(const std::filesystem::path& folder, std::string_view run_id);

/// The run's earlier checkpoint stays until this one is whole and on the disk.
void write_checkpoint(const std::filesystem::path& path, const Checkpoint& checkpoint,
                      Durability durability = Durability::synced);

/// Each gives nothing if the file is missing or damaged. The second leaves the state unread.
std::optional<Checkpoint> read_checkpoint(const std::filesystem::path& path);
std::optional<CheckpointRecord> read_checkpoint_record(const std::filesystem::path& path);

}  // namespace evoterra::detail
