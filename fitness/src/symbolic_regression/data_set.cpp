#include "symbolic_regression/data_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>
#include <numeric>
#include <tuple>

#include "evoterra/framework/random.hpp"
#include "evoterra/io/detail/warning.hpp"
#include "evoterra/io/error.hpp"
#include "symbolic_regression/input_names.hpp"

namespace evoterra::fitness {

struct DataSet::LastRead {
  std::shared_ptr<const csv::Table> table_for(const csv::Request& request) {
    const Source wanted{request, std::filesystem::last_write_time(request.path),
                        std::filesystem::file_size(request.path)};
    const std::scoped_lock lock(mutex_);
    if (!table_ || source_ != wanted) {
      table_ = std::make_shared<const csv::Table>(csv::read_table(request));
      source_ = wanted;
      for (const std::string& text : table_->warnings) evoterra::detail::warn_once(text);
    }
    return table_;
  }

 private:
  using Source = std::tuple<csv::Request, std::filesystem::file_time_type, std::uintmax_t>;

  std::mutex mutex_;
  Source source_;
  std::shared_ptr<const csv::Table> table_;
};

DataSet::DataSet() : last_read_(std::make_shared<LastRead>()) {}

void DataSet::declare(Settings& settings) {
  settings.add("data", request_.path, input_file().required(), "A CSV file, which may be gzipped");
  settings.check(!request_.path.empty(), "data", "expected the name of a CSV file");
  settings.add("target", request_.target, anything().required(), "The column to predict");
  settings.add("inputs", request_.inputs, "The columns to predict it from; empty for all others");
  settings.add("separator", request_.separator, "The character between cells; empty to detect it");
  const std::string& separator = request_.separator;
  settings.check(separator.size() <= 1 && separator != "\"" && separator != "\n", "separator",
                 R"(expected one ASCII character, such as ";" or "\t")");
  settings.add("decimal", request_.decimal, one_of({"", ".", ","}),
               "The decimal mark; empty to detect it");
  settings.add("header", request_.has_header,
               "Whether a row names the columns; if not, they are x1, x2, ...");
  settings.add("header_row", request_.header_row, between(1, 1e9),
               "The row with the columns' names, from 1; null to detect it");
  settings.check(request_.has_header || !request_.header_row, "header_row",
                 R"(expected null, since "header" is false)");
  settings.add("test_fraction", test_fraction_, between(0, 1), "The share of the rows held out");
  settings.choose("split", held_out_, {"random", "last"}, "Which rows are held out");
  settings.add("split_seed", split_seed_, "Chooses the random rows, the same for all runs");
  if (settings.listing()) return;

  try {
    table_ = last_read_->table_for(request_);
  } catch (const InputError& error) {
    settings.check(false, "data", error.what());
  }
  const std::size_t rows = table_->target.values.size();
  settings.check(rows >= 2, "data", request_.path + ": there is one row; a fit needs at least 2");
  settings.check(
      rows - test_rows() >= 2, "test_fraction",
      fmt::format("that leaves {} of the {} rows to train on, and a fit needs at least 2",
                  rows - test_rows(), rows));
}

std::size_t DataSet::test_rows() const {
  const auto rows = static_cast<double>(table_->target.values.size());
  return static_cast<std::size_t>(std::round(test_fraction_ * rows));
}

DataSet::Split DataSet::split() const {
  std::vector<std::size_t> rows(table_->target.values.size());
  std::iota(rows.begin(), rows.end(), 0);
  return hold_out(std::move(rows), test_rows(), "held-out rows");
}

DataSet::Split DataSet::hold_out(std::vector<std::size_t> rows, std::size_t count,
                                 Purpose purpose) const {
  if (held_out_ == HeldOut::random) Random(split_seed_, purpose).shuffle(std::span(rows));
  const auto cut = rows.end() - static_cast<std::ptrdiff_t>(count);
  std::sort(rows.begin(), cut);
  std::sort(cut, rows.end());
  return {{rows.begin(), cut}, {cut, rows.end()}};
}

std::vector<gp::Input> DataSet::inputs(const std::vector<gp::Function>& functions) const {
  std::vector<std::string> columns;
  columns.reserve(table_->inputs.size());
  for (const csv::Column& column : table_->inputs) columns.push_back(column.name);
  return inputs_for(columns, functions);
}

}  // namespace evoterra::fitness
