#include "evoterra/terrain/detail/whole_file.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "evoterra/terrain/detail/file_names.hpp"
#include "evoterra/terrain/detail/pending_file.hpp"

namespace evoterra::terrain {

void check_writable(const std::filesystem::path& path) {
  naming(path, [&] { const PendingFile trial(path); });
}

void write_whole_file(const std::filesystem::path& path,
                      const std::function<void(std::ostream&)>& write) {
  naming(path, [&] {
    PendingFile pending(path);
    std::ofstream stream(pending.path(), std::ios::binary);
    write(stream);
    stream.close();
    if (!stream) throw std::system_error(errno, std::generic_category(), "cannot be written");
    pending.commit();
  });
}

}  // namespace evoterra::terrain
