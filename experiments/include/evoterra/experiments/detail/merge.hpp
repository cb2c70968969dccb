#pragma once

#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

struct Merged {
  Results results;
  std::vector<std::string> left_out;  ///< A message for each input that is missing or damaged.
  bool lacks_artifacts = false;       ///< An input's sweep ended before they were made.
};

/// Writes the runs of `inputs`, finished or not, and of `output` itself, to `output`. Throws
/// InputError, with nothing changed, unless one of their sweeps contains all the others.
Merged merge_results(const std::vector<std::string>& inputs, const std::string& output,
                     bool allow_different_build);

}  // namespace evoterra::detail
