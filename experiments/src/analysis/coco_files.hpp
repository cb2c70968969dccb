// The text of COCO's files for one function in one dimension, in its format "bbob-new2".
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "evoterra/framework/stop.hpp"

namespace evoterra::detail {

struct CocoRun {
  std::int64_t instance = 1;
  std::int64_t evaluations = 0;
  std::vector<Improvement> distances;  ///< From the optimum. None if nothing was feasible.
};

struct CocoDataSet {
  std::string algorithm;  ///< Without quotes or commas.
  std::int64_t function = 1, dimension = 1;
  std::string comment;  ///< One line.
};

std::string coco_index_name(const CocoDataSet& set);
/// Relative to the index, and without its extension.
std::string coco_data_name(const CocoDataSet& set);

/// Three lines of the .info file.
std::string coco_index_entry(const CocoDataSet& set, const std::vector<CocoRun>& runs);

/// The .dat file: every improvement.
std::string coco_by_target(const std::vector<CocoRun>& runs);

/// The .tdat file: the best so far, at 20 evaluations of each decade.
std::string coco_by_budget(const std::vector<CocoRun>& runs);

}  // namespace evoterra::detail
