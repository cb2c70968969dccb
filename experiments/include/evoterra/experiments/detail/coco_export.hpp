#pragma once

#include <optional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/case_selection.hpp"

namespace evoterra::detail {

struct CocoOptions {
  std::vector<std::string> where;
  std::optional<std::string> within;
  std::optional<double> optimum;
};

struct CocoExport {
  std::vector<std::string> algorithms;  ///< The names of their folders.
  std::vector<std::string> warnings;
};

/// Writes the files of COCO's `bbob` logger, in a folder for each method. `folder` appears whole,
/// or not at all. Throws InputError if it holds anything, or if the cases do not fit the format.
CocoExport export_coco(const Results& results, const CocoOptions& options,
                       const std::string& folder);

}  // namespace evoterra::detail
