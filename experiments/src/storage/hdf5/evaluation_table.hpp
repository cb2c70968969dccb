// The table /evaluations.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "storage/hdf5/layout.hpp"
#include "storage/hdf5/variable_columns.hpp"

namespace evoterra::detail {

class EvaluationWriter {
 public:
  EvaluationWriter(hid_t file, const std::string& name, const AnswerColumns& columns,
                   const VariableColumns& variables);

  void add(std::size_t run, std::span<const Evaluation> evaluations);
  void finish() { table_.finish(); }

 private:
  const AnswerColumns& columns_;
  const VariableColumns& variables_;
  hdf5::TableWriter table_;
};

class EvaluationReader {
 public:
  EvaluationReader(hid_t file, const std::string& name, AnswerColumns columns);

  const AnswerColumns& columns() const { return columns_; }
  std::size_t first_row(std::int64_t run) { return table_.lower_bound(run); }

  /// Some of a run's rows, from `row` on, which moves past them. Empty when none is left.
  std::vector<Evaluation> read(std::int64_t run, std::size_t& row);

 private:
  AnswerColumns columns_;
  hdf5::TableReader table_;
};

}  // namespace evoterra::detail
