// Compound datasets, written and read a block of rows at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "storage/hdf5/hdf5.hpp"

namespace evoterra::detail::hdf5 {

enum class Type { integer, number, text };

struct Column {
  std::string name;
  Type type = Type::integer;
  bool may_move = false;  ///< To a later ColumnGroup, if the first is full.
};

union Cell {
  std::int64_t integer;
  double number;
  char* text;
};

/// The longest name that a column can have.
inline constexpr std::size_t max_name_bytes = 65'000;

/// A dataset with some of a table's columns. HDF5 has 64 KiB for the names and types of a dataset's
/// columns, so those that do not fit go on in the datasets NAME.2, NAME.3 and so on.
struct ColumnGroup {
  std::vector<std::size_t> columns;  ///< Their positions in the table.
  Handle type, dataset;
};

/// Takes the cells one by one, row after row.
class TableWriter {
 public:
  TableWriter(hid_t file, const std::string& name, const std::vector<Column>& columns);

  TableWriter& integer(std::int64_t value) { return add({.integer = value}); }
  TableWriter& number(double value) { return add({.number = value}); }
  TableWriter& text(std::string value);

  void finish();

 private:
  TableWriter& add(Cell cell);
  void flush();

  std::size_t width_;
  hsize_t block_rows_;
  hsize_t written_ = 0;
  std::vector<ColumnGroup> groups_;
  std::vector<Cell> cells_;
  std::deque<std::string> texts_;
  std::size_t text_bytes_ = 0;
};

/// Reads the columns that it is given, by name: a table may have more, in any order.
class TableReader {
 public:
  /// Gives the cells of one row, one by one. Valid until the table's next row is asked for.
  class Row {
   public:
    explicit Row(const Cell* cells) : next_(cells) {}

    std::int64_t integer() { return next_++->integer; }
    double number() { return next_++->number; }
    std::string_view text() {
      const char* letters = next_++->text;
      return letters == nullptr ? "" : letters;
    }

   private:
    const Cell* next_;
  };

  TableReader(hid_t parent, const std::string& name, std::vector<Column> columns);
  TableReader(const TableReader&) = delete;
  TableReader& operator=(const TableReader&) = delete;
  ~TableReader() { release(); }

  std::size_t size() const { return size_; }
  Row row(std::size_t index);

  /// The first row whose first cell is at least `key`, in a table sorted by that cell.
  std::size_t lower_bound(std::int64_t key);

 private:
  void read_group(const ColumnGroup& group, hsize_t rows);
  void release();

  std::vector<Column> columns_;
  std::vector<ColumnGroup> groups_;
  std::size_t size_ = 0;
  std::size_t first_ = 0;  ///< The row with which `cells_` begin.
  std::vector<Cell> cells_;
};

std::vector<std::string> column_names(hid_t dataset);

}  // namespace evoterra::detail::hdf5
