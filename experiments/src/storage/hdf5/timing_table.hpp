// The table /timing: a row for each run whose problem has workers. Other files do not have it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "evoterra/experiments/detail/timing.hpp"
#include "storage/hdf5/table.hpp"

namespace evoterra::detail {

class TimingWriter {
 public:
  TimingWriter(hid_t file, std::string name) : file_(file), name_(std::move(name)) {}

  /// In the order of the runs.
  void add(std::int64_t run, const Timing& timing);
  void finish();

 private:
  hid_t file_;
  std::string name_;
  std::optional<hdf5::TableWriter> table_;
};

class TimingReader {
 public:
  TimingReader(hid_t file, const std::string& name);

  /// Empty if the run has no row.
  Timing of(std::int64_t run);

 private:
  std::optional<hdf5::TableReader> table_;
};

}  // namespace evoterra::detail
