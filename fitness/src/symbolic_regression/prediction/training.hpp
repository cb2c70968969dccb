// Collects, when a run ends, what its models need for new rows.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "evoterra/fitness/render.hpp"
#include "evoterra/framework/metric.hpp"
#include "evoterra/gp/detail/formula.hpp"
#include "symbolic_regression/data_set.hpp"

namespace evoterra::fitness {

struct Training {
  const DataSet& data;
  const gp::Primitives& primitives;
  Precision precision;
  /// With "scale", "offset", "size" and "train_mse".
  std::function<std::vector<Metric>(const gp::Program&)> metrics;
  gp::detail::ValuesOf values_on_all_rows;
};

/// The JSON of a StoredModels.
std::string models_to_store(const Training& training, const gp::Program& best,
                            std::span<const gp::Program> front);

}  // namespace evoterra::fitness
