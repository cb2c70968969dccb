// Each error names the file.
#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace evoterra::terrain {

/// Throws InputError unless `path` can be written. It leaves no trace.
void check_writable(const std::filesystem::path& path);

/// Lets `write` fill a file that then takes the place of `path`. On failure, what was there stays.
/// A path that cannot be written throws InputError before `write` is called.
void write_whole_file(const std::filesystem::path& path,
                      const std::function<void(std::ostream&)>& write);

}  // namespace evoterra::terrain
