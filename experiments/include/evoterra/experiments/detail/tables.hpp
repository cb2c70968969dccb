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
  bool for_programs = false;          ///< Each number in a column of its own, with all its digits.
  bool bold = false;                  ///< Marks the best, and what does not differ from it.
  std::optional<std::size_t> within;  ///< The swept key along which the best is sought.
  double alpha = 0.05;
  Better better = Better::unknown;
};

struct CaseTable {
  TextRows rows;
  std::string legend;  ///< How to read it.
  Emphases emphases;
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
  bool exact = false;
  std::optional<std::vector<std::string>> targets;  ///< If empty, those that suit each case.
  CaseChoice cases;
  bool bold = false;
  std::optional<std::string> within, better;
  std::optional<double> alpha;
};

/// Throws InputError if the options do not fit each other or the results.
CaseTable requested_table(const Results& results, const TableRequest& request);

/// A swept value in a table. For readers, a long object or list is cut short.
std::string swept_cell(const SweptValue& value, bool for_programs = false);

/// Every metric but `evaluations`.
std::vector<Measure> usual_measures(const Results& results);

/// The numbers of the cases, up to `limit` of them.
std::vector<std::size_t> first_cases(const Results& results, std::size_t limit);

/// A row for each group of cases, unless an axis is pivoted.
CaseTable case_table(const Results& results, const CaseSelection& selection,
                     const TableOptions& options);

/// Likewise a row for each group and target, with the expected running time and the successes.
CaseTable target_table(const Results& results, const CaseSelection& selection,
                       const TableOptions& options, std::span<const double> chosen,
                       std::optional<std::int64_t> budget);

/// A row for each run that has ended. With no measures, it has the columns of /runs, of the
/// swept keys those that are shown.
TextRows run_table(const Results& results, const TableOptions& options);

}  // namespace evoterra::detail
