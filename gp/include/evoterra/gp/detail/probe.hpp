#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "evoterra/gp/detail/operations.hpp"

namespace evoterra::gp::detail {

/// A few rows of a table, from which operators learn the scale of a subtree.
class Probe {
 public:
  static constexpr std::size_t rows = 32;
  using Values = std::array<double, rows>;

  Probe(const Space& space, std::vector<Values> inputs);

  Values values(std::span<const Node> subtree) const;
  const Operations& operations() const { return operations_; }

 private:
  Operations operations_;
  std::vector<Values> inputs_;
};

}  // namespace evoterra::gp::detail
