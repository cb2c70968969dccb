#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "evoterra/framework/random.hpp"
#include "evoterra/framework/settings.hpp"
#include "evoterra/gp/primitives.hpp"
#include "evoterra/io/detail/csv/table.hpp"

namespace evoterra::fitness {

/// The user's table, and which of its rows are held out.
class DataSet {
 public:
  struct Split {
    std::vector<std::size_t> train, test;  ///< Each in the file's order.
  };

  DataSet();

  /// Reads the file too, since its columns are the programs' terminals. Copies of a DataSet share
  /// the last table that was read, so a sweep reads it once.
  void declare(Settings& settings);

  const csv::Table& table() const { return *table_; }
  Split split() const;
  /// Takes `count` of `rows` out, in the way in which `split` takes the test rows.
  Split hold_out(std::vector<std::size_t> rows, std::size_t count, Purpose purpose) const;

  /// One for each input column, under a name that can stand in a program beside `functions`.
  std::vector<gp::Input> inputs(const std::vector<gp::Function>& functions) const;

 private:
  enum class HeldOut { random, last };
  struct LastRead;

  std::size_t test_rows() const;

  csv::Request request_;
  double test_fraction_ = 0.25;
  HeldOut held_out_ = HeldOut::random;
  std::uint32_t split_seed_ = 0;
  std::shared_ptr<LastRead> last_read_;
  std::shared_ptr<const csv::Table> table_;
};

}  // namespace evoterra::fitness
