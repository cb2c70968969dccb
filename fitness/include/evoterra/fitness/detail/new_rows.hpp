// The CSV file that a model is applied to.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/fitness/detail/fitted_model.hpp"
#include "evoterra/io/detail/csv/records.hpp"

namespace evoterra::fitness {

/// Reads the file of `request`, with the model's used inputs as its numbers. Where the request says
/// nothing of the file's form, that is detected, or else is what the run's `settings` gave for the
/// training data. Throws InputError.
csv::Records read_new_rows(csv::Request request, const FittedModel& model,
                           std::string_view settings);

/// The file's cells, with decimal points, and the predictions as a last column.
class PredictedRows {
 public:
  /// Both must outlive this.
  PredictedRows(const csv::Records& records, std::span<const double> predictions);

  std::vector<std::string> header() const;
  std::vector<std::string> row(std::size_t index) const;

 private:
  struct Shown {
    std::size_t column = 0;
    bool as_number = false;
  };

  const csv::Records& records_;
  std::span<const double> predictions_;
  std::vector<Shown> shown_;
};

}  // namespace evoterra::fitness
