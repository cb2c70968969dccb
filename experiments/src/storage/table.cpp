#include "storage/table.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace evoterra::detail::hdf5 {
namespace {

constexpr std::size_t max_waiting_text = std::size_t{4} << 20U;

/// Texts are not compressed and can be long, so fewer of them are held at once.
hsize_t rows_in_a_block(const std::vector<Column>& columns) {
  const auto holds_text = [](const Column& column) { return column.type == Type::text; };
  return std::ranges::any_of(columns, holds_text) ? 256 : 2048;
}

Handle row_type(const std::vector<Column>& columns) {
  Handle row(H5Tcreate(H5T_COMPOUND, columns.size() * sizeof(Cell)));
  const Handle text = text_type();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    hid_t type = text;
    if (columns[i].type == Type::integer) type = H5T_NATIVE_INT64;
    if (columns[i].type == Type::number) type = H5T_NATIVE_DOUBLE;
    checked(H5Tinsert(row, columns[i].name.c_str(), i * sizeof(Cell), type));
  }
  return row;
}

Handle space_of(hsize_t rows) { return Handle(H5Screate_simple(1, &rows, nullptr)); }

Handle stretch_of(hid_t dataset, hsize_t first, hsize_t rows) {
  Handle space(H5Dget_space(dataset));
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &rows, nullptr));
  return space;
}

/// The block in memory is the only cache that a table needs.
Handle uncached() {
  Handle access(H5Pcreate(H5P_DATASET_ACCESS));
  checked(H5Pset_chunk_cache(access, 0, 0, 1));
  return access;
}

}  // namespace

TableWriter::TableWriter(hid_t parent, const std::string& name, const std::vector<Column>& columns)
    : width_(columns.size()), block_rows_(rows_in_a_block(columns)), type_(row_type(columns)) {
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle space(H5Screate_simple(1, &written_, &unlimited));
  dataset_ = Handle(H5Dcreate2(parent, name.c_str(), type_, space, H5P_DEFAULT,
                               compressed({&block_rows_, 1}), uncached()));
}

TableWriter& TableWriter::text(std::string value) {
  text_bytes_ += value.size();
  return add({.text = texts_.emplace_back(std::move(value)).data()});
}

TableWriter& TableWriter::add(Cell cell) {
  cells_.push_back(cell);
  if (cells_.size() % width_ != 0) return *this;
  const bool ends_block = (written_ + cells_.size() / width_) % block_rows_ == 0;
  if (ends_block || text_bytes_ > max_waiting_text) flush();
  return *this;
}

void TableWriter::flush() {
  const hsize_t rows = cells_.size() / width_;
  if (rows == 0) return;
  const hsize_t total = written_ + rows;
  checked(H5Dset_extent(dataset_, &total));
  checked(H5Dwrite(dataset_, type_, space_of(rows), stretch_of(dataset_, written_, rows),
                   H5P_DEFAULT, cells_.data()));
  written_ = total;
  cells_.clear();
  texts_.clear();
  text_bytes_ = 0;
}

void TableWriter::finish() {
  flush();
  dataset_.close();
}

TableReader::TableReader(hid_t parent, const std::string& name, std::vector<Column> columns)
    : columns_(std::move(columns)),
      type_(row_type(columns_)),
      dataset_(H5Dopen2(parent, name.c_str(), uncached())) {
  const std::vector<std::string> present = column_names(dataset_);
  for (const Column& column : columns_) {
    if (std::ranges::find(present, column.name) == present.end()) {
      throw std::runtime_error("/" + name + " has no column " + column.name);
    }
  }
  const std::vector<hsize_t> shape = dimensions(dataset_);
  if (shape.size() != 1) throw std::runtime_error("/" + name + " is not a table");
  size_ = shape[0];
}

TableReader::Row TableReader::row(std::size_t index) {
  const std::size_t width = columns_.size();
  if (index < first_ || index >= first_ + cells_.size() / width) {
    if (index >= size_) throw std::runtime_error("a table ends too soon");
    release();
    const std::size_t block = rows_in_a_block(columns_);
    first_ = index - index % block;
    const hsize_t rows = std::min(block, size_ - first_);
    std::vector<Cell> cells(rows * width);
    checked(H5Dread(dataset_, type_, space_of(rows), stretch_of(dataset_, first_, rows),
                    H5P_DEFAULT, cells.data()));
    cells_ = std::move(cells);
  }
  return Row(&cells_[(index - first_) * width]);
}

std::size_t TableReader::lower_bound(std::int64_t key) {
  std::size_t low = 0;
  std::size_t high = size_;
  const auto narrow = [&](std::size_t index) {
    if (index < low || index >= high) return;
    if (row(index).integer() < key) {
      low = index + 1;
    } else {
      high = index;
    }
  };
  // A reader that goes through the runs in order finds its row in the block that it has, or at one
  // of its edges. Bisecting the whole table would unpack a block at each step.
  const std::size_t first = first_, end = first + cells_.size() / columns_.size();
  for (const std::size_t index : {first, end - 1, end, first - 1}) narrow(index);
  while (low < high) narrow(low + (high - low) / 2);
  return low;
}

void TableReader::release() {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (columns_[i % columns_.size()].type == Type::text) H5free_memory(cells_[i].text);
  }
  cells_.clear();
}

std::vector<std::string> column_names(hid_t dataset) {
  const Handle type(H5Dget_type(dataset));
  std::vector<std::string> names(checked(H5Tget_nmembers(type)));
  for (unsigned i = 0; i < names.size(); ++i) {
    char* name = H5Tget_member_name(type, i);
    if (name == nullptr) fail();
    names[i] = name;
    H5free_memory(name);
  }
  return names;
}

}  // namespace evoterra::detail::hdf5
