#include "storage/hdf5/table.hpp"

#include <algorithm>
#include <map>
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

Handle row_type(const std::vector<Column>& columns, const std::vector<std::size_t>& chosen) {
  Handle row(H5Tcreate(H5T_COMPOUND, chosen.size() * sizeof(Cell)));
  const Handle text = text_type();
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const Column& column = columns[chosen[i]];
    hid_t type = text;
    if (column.type == Type::integer) type = H5T_NATIVE_INT64;
    if (column.type == Type::number) type = H5T_NATIVE_DOUBLE;
    checked(H5Tinsert(row, column.name.c_str(), i * sizeof(Cell), type));
  }
  return row;
}

std::string dataset_name(const std::string& table, std::size_t group) {
  return group == 0 ? table : table + '.' + std::to_string(group + 1);
}

// What a column adds to a datatype message: its name with a zero, its offset, and a type of up to
// 20 bytes (HDF5 File Format Specification, "The Datatype Message", versions 1 and 3).
constexpr std::size_t max_message_bytes = 65'500;
std::size_t bytes_in_version_1(const Column& column) { return column.name.size() / 8 * 8 + 60; }
std::size_t bytes_in_version_3(const Column& column) { return column.name.size() + 23; }

/// Version 1 is HDF5's default. The shorter one, of HDF5 1.8, holds about twice the columns.
void choose_message_version(hid_t file, const std::vector<Column>& columns) {
  std::size_t bytes = 0;
  for (const Column& column : columns) bytes += bytes_in_version_1(column);
  if (bytes <= max_message_bytes) return;
  checked(H5Fset_libver_bounds(file, H5F_LIBVER_V18, H5F_LIBVER_V18));
}

/// The columns that may move fill the room that the others leave in the first group.
std::vector<ColumnGroup> grouped(const std::vector<Column>& columns) {
  std::vector<ColumnGroup> groups(1);
  std::size_t bytes = 0;
  for (const Column& column : columns) bytes += column.may_move ? 0 : bytes_in_version_3(column);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (!columns[i].may_move) {
      groups.front().columns.push_back(i);
      continue;
    }
    if (bytes + bytes_in_version_3(columns[i]) > max_message_bytes) {
      groups.emplace_back();
      bytes = 0;
    }
    bytes += bytes_in_version_3(columns[i]);
    groups.back().columns.push_back(i);
  }
  return groups;
}

/// The block in memory is the only cache that a table needs.
Handle uncached() {
  Handle access(H5Pcreate(H5P_DATASET_ACCESS));
  checked(H5Pset_chunk_cache(access, 0, 0, 1));
  return access;
}

}  // namespace

TableWriter::TableWriter(hid_t file, const std::string& name, const std::vector<Column>& columns)
    : width_(columns.size()), block_rows_(rows_in_a_block(columns)), groups_(grouped(columns)) {
  choose_message_version(file, columns);
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle space(H5Screate_simple(1, &written_, &unlimited));
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    ColumnGroup& group = groups_[i];
    group.type = row_type(columns, group.columns);
    group.dataset = Handle(H5Dcreate2(file, dataset_name(name, i).c_str(), group.type, space,
                                      H5P_DEFAULT, compressed({&block_rows_, 1}), uncached()));
  }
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
  for (const ColumnGroup& group : groups_) {
    std::vector<Cell> own;
    for (std::size_t row = 0; groups_.size() > 1 && row < rows; ++row) {
      for (const std::size_t column : group.columns) own.push_back(cells_[row * width_ + column]);
    }
    checked(H5Dset_extent(group.dataset, &total));
    checked(H5Dwrite(group.dataset, group.type, space_of(rows),
                     stretch_of(group.dataset, written_, rows), H5P_DEFAULT,
                     own.empty() ? cells_.data() : own.data()));
  }
  written_ = total;
  cells_.clear();
  texts_.clear();
  text_bytes_ = 0;
}

void TableWriter::finish() {
  flush();
  for (ColumnGroup& group : groups_) group.dataset.close();
}

TableReader::TableReader(hid_t parent, const std::string& name, std::vector<Column> columns)
    : columns_(std::move(columns)) {
  std::map<std::string, std::size_t> missing;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (missing.emplace(columns_[i].name, i).second) continue;
    throw std::runtime_error("/" + name + " cannot have two columns " + columns_[i].name);
  }
  for (std::size_t number = 0; !missing.empty(); ++number) {
    const std::string own_name = dataset_name(name, number);
    if (number > 0 && !has_child(parent, own_name)) {
      throw std::runtime_error("/" + name + " has no column " + missing.begin()->first);
    }
    ColumnGroup group{.dataset = Handle(H5Dopen2(parent, own_name.c_str(), uncached()))};
    for (const std::string& present : column_names(group.dataset)) {
      if (const auto found = missing.extract(present)) group.columns.push_back(found.mapped());
    }
    const std::vector<hsize_t> shape = dimensions(group.dataset);
    if (shape.size() != 1 || (number > 0 && shape[0] != size_)) {
      throw std::runtime_error("/" + own_name + " is not a table");
    }
    size_ = shape[0];
    if (group.columns.empty()) continue;
    std::ranges::sort(group.columns);
    group.type = row_type(columns_, group.columns);
    groups_.push_back(std::move(group));
  }
}

TableReader::Row TableReader::row(std::size_t index) {
  const std::size_t width = columns_.size();
  if (index < first_ || index >= first_ + cells_.size() / width) {
    if (index >= size_) throw std::runtime_error("a table ends too soon");
    release();
    const std::size_t block = rows_in_a_block(columns_);
    first_ = index - index % block;
    const hsize_t rows = std::min(block, size_ - first_);
    cells_.resize(rows * width);
    try {
      for (const ColumnGroup& group : groups_) read_group(group, rows);
    } catch (...) {
      release();
      throw;
    }
  }
  return Row(&cells_[(index - first_) * width]);
}

void TableReader::read_group(const ColumnGroup& group, hsize_t rows) {
  std::vector<Cell> own(rows * group.columns.size());
  checked(H5Dread(group.dataset, group.type, space_of(rows),
                  stretch_of(group.dataset, first_, rows), H5P_DEFAULT, own.data()));
  const Cell* next = own.data();
  for (std::size_t row = 0; row < rows; ++row) {
    for (const std::size_t column : group.columns) cells_[row * columns_.size() + column] = *next++;
  }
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
