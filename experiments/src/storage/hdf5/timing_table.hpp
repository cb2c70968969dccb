// The table /timing: a row for each run whose problem has workers. Other files do not have it.
#pragma once

#include <cstdint>
#include <optional>

#include "evoterra/experiments/detail/timing.hpp"
#include "storage/hdf5/table.hpp"

namespace evoterra::detail {

class TimingWriter {
 public:
  explicit TimingWriter(hid_t file) : file_(file) {}

  /// In the order of the runs.
  void add(std::int64_t run, const Timing& timing);
  void finish();

 private:
  hid_t file_;
  std::optional<hdf5::TableWriter> table_;
};

class TimingReader {
 public:
  explicit TimingReader(hid_t file);

  /// Empty if the run has no row.
  Timing of(std::int64_t run);

 private:
  std::optional<hdf5::TableReader> table_;
};

}  // namespace evoterra::detail
