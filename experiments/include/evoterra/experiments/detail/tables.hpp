#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/samples.hpp"
#include "evoterra/experiments/detail/text_table.hpp"

namespace evoterra::detail {

struct TableOptions {
  std::vector<Measure> measures;
  bool median = false;               ///< With quartiles; or else the mean with its standard error.
  std::optional<std::size_t> pivot;  ///< The swept key whose values become columns.
  int digits = 4;
  bool for_programs = false;  ///< Each number in a column of its own, with all its digits.
};

struct CaseTable {
  TextRows rows;
  std::string legend;  ///< How to read it.
};

/// The options of `evoterra table` and of Python's `Results.table`, as the user gave them.
struct TableRequest {
  std::vector<std::string> metrics;
  bool median = false;
  bool misses_last = false;
  std::optional<std::string> pivot;
  std::optional<std::int64_t> at_evaluations;
  bool runs = false;
  int digits = 4;
  bool for_programs = false;
};

/// Throws InputError if the options do not fit each other or the results.
CaseTable requested_table(const Results& results, const TableRequest& request);

/// A swept value in a table. For readers, a long object or list is cut short.
std::string swept_cell(const SweptValue& value, bool for_programs = false);

/// Every metric but `evaluations`.
std::vector<Measure> usual_measures(const Results& results);

/// The numbers of the cases, up to `limit` of them.
std::vector<std::size_t> first_cases(const Results& results, std::size_t limit);

/// A row for each of these cases, unless an axis is pivoted.
CaseTable case_table(const Results& results, std::span<const std::size_t> cases,
                     const TableOptions& options);

/// A row for each run that has ended. With no measures, it has the columns of /runs, of the
/// swept keys those that are shown.
TextRows run_table(const Results& results, const TableOptions& options);

}  // namespace evoterra::detail
