#include "rasters/side_file.hpp"

#include <fmt/core.h>

#include "evoterra/framework/detail/text_reader.hpp"
#include "evoterra/framework/error.hpp"
#include "evoterra/terrain/detail/pending_file.hpp"
#include "rasters/binary_file.hpp"

namespace evoterra::terrain {

std::string read_side_file(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(path, error);
  if (error || bytes == 0) return "";
  std::string text = evoterra::detail::read_text(path.string(), 1);
  return text.erase(text.find_last_not_of(" \t\n") + 1);
}

void write_side_file(const std::filesystem::path& path, RasterTarget& target) {
  const std::string& text = target.side_text;
  const std::string old = read_side_file(path);
  // A .prj with no raster of its name may be a shapefile's.
  if (!old.empty() && old != text && path.stem() == target.name.stem() &&
      !std::filesystem::exists(target.name)) {
    throw InputError(fmt::format(
        "{} belongs to another file, and would be taken for this one's projection; remove it, or "
        "choose another name",
        path.string()));
  }
  if (text.empty()) {
    if (old.empty()) return;
    std::filesystem::remove(path);
    target.written.notes.push_back(
        fmt::format("{} described the old file, and is removed", path.string()));
    return;
  }
  PendingFile pending(path);
  BinaryWriter file(pending.path());
  file.write(text + '\n');
  file.close();
  pending.commit();
  target.written.notes.push_back(fmt::format("{} goes with it", path.string()));
}

}  // namespace evoterra::terrain
