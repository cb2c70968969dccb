// The group /states: the runs' last states one after the other, and a table that finds them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "storage/hdf5/table.hpp"

namespace evoterra::detail {

class StateWriter {
 public:
  StateWriter(hid_t file, const std::string& name);

  void add(std::size_t run, std::string_view state);
  void finish();

 private:
  void flush();

  hdf5::Handle group_, bytes_;
  hdf5::TableWriter index_;
  hsize_t written_ = 0;
  std::string waiting_;
};

class StateReader {
 public:
  StateReader(hid_t file, const std::string& name);

  std::string read(std::int64_t run);  ///< Empty if the run has none.

 private:
  hdf5::Handle group_, bytes_;
  hdf5::TableReader index_;
};

}  // namespace evoterra::detail
