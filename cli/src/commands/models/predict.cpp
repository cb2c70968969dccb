#include <array>
#include <utility>

#include "arguments/model_arguments.hpp"
#include "evoterra/experiments/detail/text_table.hpp"
#include "evoterra/fitness/detail/new_rows.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

/// The reader of CSV files names the keys of an experiment.
std::string with_options_for_keys(std::string message) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> options{
      {{R"(set "decimal")", "set --decimal"},
       {R"(set "header_row")", "set --header-row"},
       {R"(but "header_row")", "but --header-row"}}};
  for (const auto& [key, option] : options) {
    const std::size_t at = message.find(key);
    if (at != std::string::npos) message.replace(at, key.size(), option);
  }
  return message;
}

void declare_new_rows(CommandLine& line, csv::Request& request, bool& no_header) {
  line.option("data", "NEW.csv", request.path, anything().required(),
              "The rows to predict, with the columns that the formula uses");
  line.option("separator", "CHARACTER", request.separator, "Between cells, if it is not detected");
  line.option("decimal", "MARK", request.decimal, one_of({"", ".", ","}),
              "The decimal mark, if it is not detected");
  line.option("header-row", "N", request.header_row, between(1, 1e9),
              "The row with the columns' names, if it is not detected");
  line.flag("no-header", no_header, "The file has no row of names; its columns are x1, x2, ...");
}

}  // namespace

int predict_command(CommandLine& line) {
  ModelArguments arguments;
  csv::Request request;
  bool no_header = false;
  arguments.declare(line);
  declare_new_rows(line, request, no_header);
  line.parse();
  request.has_header = !no_header;
  if (no_header && request.header_row) line.refuse("give --no-header or --header-row, not both");
  if (request.separator == "\\t") request.separator = "\t";
  if (request.separator.size() > 1 || request.separator == "\"" || request.separator == "\n") {
    line.refuse(R"(--separator: expected one ASCII character, such as ";" or "\t")");
  }

  const ModelArguments::Run run = arguments.read_run(line);
  const fitness::FittedModel model = arguments.model_of(run);
  csv::Records records;
  try {
    records = read_new_rows(request, model, run.settings);
  } catch (const InputError& error) {
    throw InputError(with_options_for_keys(error.what()));
  }
  const std::vector<std::span<const double>> columns(records.numbers.begin(),
                                                     records.numbers.end());
  const std::vector<double> predictions = model.predict(columns, records.rows());

  const fitness::PredictedRows rows(records, predictions);
  print(formatted({rows.header()}, detail::TableFormat::csv));
  for (std::size_t row = 0; row < predictions.size(); ++row) {
    print(formatted({rows.row(row)}, detail::TableFormat::csv));
  }
  flush_output();
  for (const std::string& sentence : records.warnings) note("warning: " + sentence);
  for (const std::string& sentence : model.warnings(columns, predictions)) {
    note("warning: " + request.path + ": " + sentence);
  }
  return exit_done;
}

}  // namespace evoterra::cli
