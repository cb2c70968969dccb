// The variables of mixed genomes as columns. They repeat what a genome's text holds, so no record
// stores them, and they are never read back.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"
#include "storage/hdf5/table.hpp"

namespace evoterra::detail {

class VariableColumns {
 public:
  /// Those of all cases. Whole numbers are integers if every run has a value for them.
  explicit VariableColumns(const Results& results);

  /// `columns`, and then these. A name that is taken gets the prefix "genome.".
  std::vector<hdf5::Column> after(std::vector<hdf5::Column> columns) const;

  /// Adds a cell for each: NaN or an empty text if the genome lacks the variable.
  void write(hdf5::TableWriter& table, const std::string& genome) const;
  std::vector<std::string> cells(const std::string& genome,
                                 const std::function<std::string(double)>& figure) const;

  /// The names under which `numeric_variables` may give values.
  std::vector<std::string> numeric_names() const;

 private:
  std::vector<hdf5::Column> variables_;
};

/// The numbers in the text of a mixed genome, each by its name and by "genome." and its name.
std::vector<Metric> numeric_variables(const std::string& genome);

}  // namespace evoterra::detail
