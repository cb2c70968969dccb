#include "evoterra/terrain/detail/file_names.hpp"

#include "rasters/words.hpp"

namespace evoterra::terrain {

bool has_extension(const std::filesystem::path& path, std::string_view extension) {
  return lower_case(path.string()).ends_with(extension);
}

}  // namespace evoterra::terrain
