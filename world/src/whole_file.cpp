#include "whole_file.hpp"

#include <cerrno>
#include <fstream>
#include <optional>

#include "evoterra/framework/error.hpp"
#include "evoterra/terrain/detail/pending_file.hpp"

namespace evoterra::world {

void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  std::optional<terrain::PendingFile> pending;
  try {
    pending.emplace(path);
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
  std::ofstream stream(pending->path(), std::ios::binary);
  write(stream);
  stream.close();
  if (!stream)
    throw std::system_error(errno, std::generic_category(), path + ": cannot be written");
  pending->commit();
}

}  // namespace evoterra::world
