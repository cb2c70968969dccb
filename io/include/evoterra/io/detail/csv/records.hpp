// Reads a CSV file that has no target, and whose rows are to be written out again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/io/detail/csv/table.hpp"

namespace evoterra::csv {

struct Records {
  std::vector<std::string> names;            ///< Of all columns. Some may be empty.
  std::vector<std::size_t> chosen;           ///< The places of the columns of numbers.
  std::vector<std::vector<double>> numbers;  ///< For each of those.
  char decimal = '.';
  std::vector<std::string> warnings;  ///< For the user; each names the file.

  std::size_t rows() const { return names.empty() ? 0 : (starts_.size() - 1) / names.size(); }

  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::size_t at = row * names.size() + column;
    return std::string_view(cells_).substr(starts_[at], starts_[at + 1] - starts_[at]);
  }

  /// Row after row.
  void add_cell(std::string_view cell) {
    cells_ += cell;
    starts_.push_back(static_cast<std::uint32_t>(cells_.size()));
  }

 private:
  std::string cells_;  // A string for each cell would take several times the memory.
  std::vector<std::uint32_t> starts_{0};
};

/// Gives the places of the columns that must hold numbers, or throws InputError.
using ColumnChoice = std::function<std::vector<std::size_t>(const std::vector<std::string>& names)>;

/// Takes the forms that `read_table` takes. The request's target and inputs only help to find the
/// header. Throws InputError, with the file, the row and the column.
Records read_records(const Request& request, const ColumnChoice& choose);

}  // namespace evoterra::csv
