// What problems read: tables of data, and the answers of an external command.

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <vector>

#include "command/answer.hpp"
#include "evoterra/fitness/builtin.hpp"
#include "evoterra/fitness/detail/fitted_model.hpp"
#include "evoterra/io/detail/csv/records.hpp"
#include "fuzz/harness.hpp"

namespace fuzz {
namespace {

using evoterra::csv::Column;
using evoterra::csv::Request;

std::vector<Column> columns_of(const Request& request) {
  evoterra::csv::Table table = read_table(request);
  table.inputs.push_back(std::move(table.target));
  return std::move(table.inputs);
}

/// As RFC 4180 has it.
std::string plain_csv(const std::vector<Column>& columns) {
  std::string text;
  for (const Column& column : columns) {
    text += '"';
    for (const char letter : column.name) text.append(letter == '"' ? 2 : 1, letter);
    text += "\",";
  }
  text.back() = '\n';
  for (std::size_t row = 0; row < columns.back().values.size(); ++row) {
    for (const Column& column : columns) text += fmt::format("{},", column.values.at(row));
    text.back() = '\n';
  }
  return text;
}

bool reads_table(const Request& request) {
  const auto read = unless_refused([&] { return columns_of(request); });
  if (!read) return false;
  const std::vector<Column> again = columns_of({.path = scratch_file("out.csv", plain_csv(*read)),
                                                .target = request.target,
                                                .separator = ",",
                                                .decimal = ".",
                                                .header_row = 1});
  require(again.size() == read->size(), "every column reads back");
  for (std::size_t i = 0; i < again.size(); ++i) {
    require(again[i].name == (*read)[i].name && same_numbers(again[i].values, (*read)[i].values),
            "a column's name and numbers read back");
  }
  return true;
}

/// As new rows for a formula of the first `inputs` columns.
void check_records(const std::string& path, std::size_t inputs) {
  const auto choose = [&](const std::vector<std::string>& names) {
    std::vector<std::size_t> places(std::min(inputs, names.size()));
    std::iota(places.begin(), places.end(), 0);
    return places;
  };
  const auto read = unless_refused([&] {
    return evoterra::csv::read_records({path, "x", {"x"}}, choose);
  });
  if (!read) return;
  require(read->rows() > 0, "a file that is read has rows");
  for (const std::vector<double>& numbers : read->numbers) {
    require(numbers.size() == read->rows(), "each row has its numbers");
  }
}

}  // namespace

bool csv(std::string_view bytes) {
  const std::string path = scratch_file("in.csv", bytes);
  check_records(path, bytes.size() % 3);
  return reads_table({.path = path, .target = "y"}) ||
         reads_table({.path = path, .target = "y", .inputs = {"x"}, .header_row = 2}) ||
         reads_table({.path = path, .target = "x2", .has_header = false});
}

/// What the results hold of a run of symbolic regression.
bool models(std::string_view bytes) {
  namespace fitness = evoterra::fitness;
  static const evoterra::Registry registry = evoterra::builtin_registry();
  const auto model = unless_refused([&] {
    return fitness::FittedModel(fitness::StoredModels::parse(bytes), std::nullopt, registry);
  });
  if (!model) return false;

  const std::string json = model->stored().json();
  require(fitness::StoredModels::parse(json).json() == json, "the models read back");
  const std::vector<double> values{0, 1.5};
  const std::vector<std::span<const double>> columns(model->used_inputs().size(), values);
  require(model->predict(columns, 2).size() == 2, "each row has a prediction");
  for (const std::string& format : fitness::formula_formats) {
    const auto formula =
        unless_refused([&] { return model->formula({fitness::formula_format(format)}); });
    require(formula != "", "a formula is written or refused");
  }
  return true;
}

bool answer(std::string_view bytes) {
  const auto read = unless_refused([&] { return evoterra::fitness::parse_answer(bytes); });
  if (!read) return false;
  if (!std::isfinite(read->fitness)) return true;
  for (const std::string& line :
       {fmt::format("{}", read->fitness), fmt::format(R"({{"fitness": {}}})", read->fitness)}) {
    require(evoterra::fitness::parse_answer(line).fitness == read->fitness,
            "the fitness reads back");
  }
  return true;
}

}  // namespace fuzz
