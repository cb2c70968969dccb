#include "evoterra/fitness/detail/new_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "evoterra/io/detail/csv/names.hpp"
#include "evoterra/io/detail/csv/number.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::fitness {
namespace {

/// `request` with the training data's form, where it has none of its own.
csv::Request in_training_form(csv::Request request, std::string_view settings) {
  using detail::Json;
  const Json problem = Json::parse(settings).at("problem");
  if (request.separator.empty()) request.separator = problem.value("separator", "");
  if (request.decimal.empty()) request.decimal = problem.value("decimal", "");
  if (request.has_header && !request.header_row) {
    request.has_header = problem.value("header", true);
    const Json row = problem.value("header_row", Json());
    if (row.is_number()) request.header_row = row.get<std::size_t>();
  }
  return request;
}

/// Without a header, a file that leaves out the target has the later columns in other places.
void require_same_places(const StoredModels& stored, const std::vector<std::size_t>& places,
                         std::size_t width) {
  const auto number_of = [](const StoredColumn& column) {
    const std::string_view name = column.column;
    const bool is_numbered = name.starts_with('x') || name.starts_with('X');
    return is_numbered ? detail::number_in<std::size_t>(name.substr(1)).value_or(0) : 0;
  };
  const std::size_t target = number_of(stored.target);
  std::size_t trained = target;
  for (const StoredColumn& input : stored.inputs) trained = std::max(trained, number_of(input));
  const auto is_before_target = [&](std::size_t place) { return place < target; };
  if (width >= trained || std::ranges::all_of(places, is_before_target)) return;
  throw InputError(fmt::format(
      "the training data had {} columns or more, with the target in column {}, and here are {}; "
      "keep each column in its place, or add a header of x1, x2 and so on",
      trained, target, width));
}

csv::Records records_for(const csv::Request& request, const FittedModel& model) {
  return csv::read_records(request, [&](const std::vector<std::string>& names) {
    std::vector<std::size_t> places = model.find_columns(names);
    if (!request.has_header) require_same_places(model.stored(), places, names.size());
    return places;
  });
}

std::optional<csv::Records> records_or_error(const csv::Request& request, const FittedModel& model,
                                             std::string& error) {
  try {
    return records_for(request, model);
  } catch (const InputError& refusal) {
    error = refusal.what();
    return std::nullopt;
  }
}

/// The output has decimal points, so such a column must not keep its commas.
bool has_decimal_commas(const csv::Records& records, std::size_t column) {
  bool has_comma = false;
  for (std::size_t row = 0; row < records.rows() && records.decimal == ','; ++row) {
    const std::string_view cell = records.cell(row, column);
    if (!cell.empty() && !csv::number_in(cell, ',')) return false;
    has_comma = has_comma || cell.find(',') != cell.npos;
  }
  return has_comma;
}

bool is_blank(const csv::Records& records, std::size_t column) {
  for (std::size_t row = 0; row < records.rows(); ++row) {
    if (!records.cell(row, column).empty()) return false;
  }
  return records.names[column].empty();
}

}  // namespace

csv::Records read_new_rows(csv::Request request, const FittedModel& model,
                           std::string_view settings) {
  const StoredModels& stored = model.stored();
  for (const std::size_t used : model.used_inputs()) {
    request.inputs.push_back(stored.inputs[used].column);
  }
  request.target = request.inputs.empty() ? stored.target.column : request.inputs.front();
  const csv::Request trained = in_training_form(request, settings);
  if (trained == request) return records_for(request, model);

  std::string error, error_as_trained;
  std::optional<csv::Records> detected = records_or_error(request, model, error);
  std::optional<csv::Records> as_trained = records_or_error(trained, model, error_as_trained);
  if (detected && as_trained && detected->numbers != as_trained->numbers) {
    throw InputError(fmt::format(
        R"({}: the numbers differ if the file is read with the settings of the training data; set "{}")",
        request.path, detected->decimal != as_trained->decimal ? "decimal" : "header_row"));
  }
  if (detected) return std::move(*detected);
  if (as_trained) return std::move(*as_trained);
  if (error_as_trained == error) throw InputError(error);
  throw InputError(error + "\n  With the settings of the training data: " + error_as_trained);
}

PredictedRows::PredictedRows(const csv::Records& records, std::span<const double> predictions)
    : records_(records), predictions_(predictions) {
  for (std::size_t column = 0; column < records.names.size(); ++column) {
    if (is_blank(records, column)) continue;
    const bool is_input = std::ranges::count(records.chosen, column) > 0;
    shown_.push_back({column, is_input || has_decimal_commas(records, column)});
  }
}

std::vector<std::string> PredictedRows::header() const {
  std::vector<std::string> names;
  names.reserve(shown_.size() + 1);
  for (const Shown& shown : shown_) names.push_back(records_.names[shown.column]);
  std::string last = "prediction";
  while (!csv::places_of(last, names).empty()) last += '_';
  names.push_back(last);
  return names;
}

std::vector<std::string> PredictedRows::row(std::size_t index) const {
  std::vector<std::string> cells;
  cells.reserve(shown_.size() + 1);
  for (const Shown& shown : shown_) {
    const std::string_view cell = records_.cell(index, shown.column);
    const auto number = shown.as_number ? csv::number_in(cell, records_.decimal) : std::nullopt;
    cells.push_back(number ? fmt::format("{}", *number) : std::string(cell));
  }
  const double prediction = predictions_[index];
  cells.push_back(std::isnan(prediction) ? "nan" : fmt::format("{}", prediction));
  return cells;
}

}  // namespace evoterra::fitness
