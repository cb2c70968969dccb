#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace evoterra::world {

/// Lets `write` fill a file that then takes the place of `path`. On failure, what was there stays.
/// A path that cannot be written throws InputError before `write` is called.
void write_whole_file(const std::string& path, const std::function<void(std::ostream&)>& write);

}  // namespace evoterra::world
