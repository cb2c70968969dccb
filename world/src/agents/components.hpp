#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace evoterra::world {

using Link = std::pair<std::size_t, std::size_t>;

/// A number for each of a graph's nodes, which is the same for those that `links` connect.
std::vector<std::size_t> components(std::size_t nodes, std::span<const Link> links);

}  // namespace evoterra::world
