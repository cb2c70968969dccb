// A network's text form, which docs/erosion-networks.md describes:
//
//     network 1 layers 2 1 weights 0.5 -2 0.25 end
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "evoterra/nn/network.hpp"

namespace evoterra::nn {

/// One line, from which `parse` makes the same network bit for bit.
std::string text(const Network& network);

/// Throws std::invalid_argument, with the cause.
Network parse(std::string_view text);

/// Throws std::runtime_error if it cannot write, and then leaves any older file as it was.
void save(const Network& network, const std::filesystem::path& file);

/// Throws std::invalid_argument, with the file's name and the cause.
Network load(const std::filesystem::path& file);

}  // namespace evoterra::nn
