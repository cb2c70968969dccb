#include "storage/hdf5/states.hpp"

#include <stdexcept>
#include <vector>

namespace evoterra::detail {
namespace {

constexpr hsize_t state_chunk_bytes = hsize_t{1} << 16U;

std::vector<hdf5::Column> state_index_columns() { return {{"run"}, {"start"}, {"size"}}; }

}  // namespace

StateWriter::StateWriter(hid_t file, const std::string& name)
    : group_(hdf5::create_group(file, name)), index_(group_, "runs", state_index_columns()) {
  const hsize_t unlimited = H5S_UNLIMITED;
  const hdf5::Handle space(H5Screate_simple(1, &written_, &unlimited));
  bytes_ = hdf5::Handle(H5Dcreate2(group_, "bytes", H5T_NATIVE_UINT8, space, H5P_DEFAULT,
                                   hdf5::compressed({&state_chunk_bytes, 1}), H5P_DEFAULT));
}

void StateWriter::add(std::size_t run, std::string_view state) {
  if (state.empty()) return;
  index_.integer(run).integer(written_ + waiting_.size()).integer(state.size());
  waiting_ += state;
  if (waiting_.size() >= state_chunk_bytes) flush();
}

void StateWriter::flush() {
  if (waiting_.empty()) return;
  const hsize_t total = written_ + waiting_.size();
  hdf5::checked(H5Dset_extent(bytes_, &total));
  hdf5::checked(H5Dwrite(bytes_, H5T_NATIVE_UINT8, hdf5::space_of(waiting_.size()),
                         hdf5::stretch_of(bytes_, written_, waiting_.size()), H5P_DEFAULT,
                         waiting_.data()));
  written_ = total;
  waiting_.clear();
}

void StateWriter::finish() {
  flush();
  index_.finish();
  bytes_.close();
}

StateReader::StateReader(hid_t file, const std::string& name)
    : group_(H5Gopen2(file, name.c_str(), H5P_DEFAULT)),
      bytes_(H5Dopen2(group_, "bytes", H5P_DEFAULT)),
      index_(group_, "runs", state_index_columns()) {}

std::string StateReader::read(std::int64_t run) {
  const std::size_t row = index_.lower_bound(run);
  if (row == index_.size()) return "";
  hdf5::TableReader::Row cells = index_.row(row);
  if (cells.integer() != run) return "";
  const auto start = static_cast<hsize_t>(cells.integer());
  const auto size = static_cast<hsize_t>(cells.integer());
  const std::vector<hsize_t> shape = hdf5::dimensions(bytes_);
  if (shape.size() != 1 || start > shape[0] || size > shape[0] - start) {
    throw std::runtime_error("a state lies outside the stored bytes");
  }
  std::string state(size, '\0');
  hdf5::checked(H5Dread(bytes_, H5T_NATIVE_UINT8, hdf5::space_of(size),
                        hdf5::stretch_of(bytes_, start, size), H5P_DEFAULT, state.data()));
  return state;
}

}  // namespace evoterra::detail
