#pragma once

#include <filesystem>
#include <stdexcept>
#include <string_view>

#include "evoterra/framework/error.hpp"

namespace evoterra::terrain {

/// Whether the name ends in `extension`, which is in lower case, in either case of letters.
bool has_extension(const std::filesystem::path& path, std::string_view extension);

/// Does `work`, and puts the file's name before the message of any error.
template <class Work>
auto naming(const std::filesystem::path& path, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(path.string() + ": " + error.what());
  }
}

}  // namespace evoterra::terrain
