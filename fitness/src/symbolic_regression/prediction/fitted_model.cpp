#include "evoterra/fitness/detail/fitted_model.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "evoterra/framework/detail/reading.hpp"
#include "evoterra/gp/detail/operations.hpp"
#include "evoterra/gp/evaluator.hpp"
#include "evoterra/gp/space.hpp"
#include "evoterra/gp/text.hpp"
#include "evoterra/io/detail/csv/names.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/error.hpp"
#include "symbolic_regression/input_names.hpp"
#include "symbolic_regression/prediction/formula.hpp"

namespace evoterra::fitness {
namespace {

using detail::json_string;

constexpr std::size_t most_columns_named = 20;

/// Those that the problem had, if the registry is the same.
gp::Primitives primitives_for(const StoredModels& stored, const Registry& registry) {
  std::vector<std::string> names;
  names.reserve(stored.inputs.size());
  for (const StoredColumn& input : stored.inputs) names.push_back(input.name);
  gp::Space space(gp::Primitives{gp::detail::regression_functions()});
  detail::read_settings(detail::Json::object(), registry, "",
                        [&](Settings& settings) { space.declare(settings, names); });
  gp::Primitives primitives{space.primitives->functions};
  for (const std::string& name : names) primitives.inputs.push_back({name});
  return primitives;
}

/// A built-in function of the same name would compute something else.
void require_plugin(const std::string& function, const std::string& program,
                    const gp::Primitives& primitives) {
  const bool is_used = ('(' + program).find('(' + function + '(') != std::string::npos ||
                       program.find(',' + function + '(') != std::string::npos;
  const auto found = std::ranges::find(primitives.functions, function, &gp::Function::name);
  if (!is_used || (found != primitives.functions.end() && !found->optional)) return;
  throw InputError(
      fmt::format("the model uses the function {} of a plug-in; give that with --plugin",
                  json_string(function)));
}

template <class Real>
std::vector<double> program_values(const gp::Program& program, const gp::Primitives& primitives,
                                   const std::vector<std::span<const double>>& inputs,
                                   std::size_t rows) {
  std::vector<Real> values(rows);
  if (rows > 0) gp::Evaluator<Real>(primitives, 1, rows, inputs).evaluate(program, values);
  return {values.begin(), values.end()};
}

std::string without_last_underscores(std::string name) {
  while (name.ends_with('_')) name.pop_back();
  return name;
}

/// The columns that may be behind a name in a program. "a b" and "a-b" differ there only by a last
/// underscore, which went by their order in the training data.
std::vector<std::size_t> places_behind(const std::string& name,
                                       const std::vector<std::string>& columns) {
  std::vector<std::size_t> places;
  const std::string wanted = csv::as_typed(without_last_underscores(name));
  for (std::size_t place = 0; place < columns.size(); ++place) {
    if (columns[place] == name) return {place};
    const std::string own = without_last_underscores(name_in_programs(columns[place]));
    if (!columns[place].empty() && csv::as_typed(own) == wanted) places.push_back(place);
  }
  // Beside others, a column whose name needed no change kept it.
  const auto is_unchanged = [&](std::size_t at) {
    return name_in_programs(columns[at]) == columns[at];
  };
  if (!std::ranges::all_of(places, is_unchanged)) std::erase_if(places, is_unchanged);
  return places;
}

std::string short_list(std::vector<std::string> items) {
  if (items.size() > most_columns_named) {
    const std::size_t more = items.size() - most_columns_named;
    items.resize(most_columns_named);
    items.push_back(fmt::format("and {} more", more));
  }
  return fmt::format("{}", fmt::join(items, ", "));
}

[[noreturn]] void refuse_missing(const std::vector<std::string>& missing,
                                 const std::vector<std::string>& names) {
  std::vector<std::string> lacking, present;
  lacking.reserve(missing.size());
  for (const std::string& name : missing) lacking.push_back(json_string(name));
  for (const std::string& name : names) {
    if (!name.empty()) present.push_back(json_string(name.substr(0, 60)));
  }
  throw InputError(fmt::format("the model needs the column{} {}, which {} missing; there {} {}",
                               missing.size() > 1 ? "s" : "", short_list(lacking),
                               missing.size() > 1 ? "are" : "is", present.size() > 1 ? "are" : "is",
                               present.empty() ? "none with a name" : short_list(present)));
}

std::string some_of(std::size_t count, std::size_t all, std::string_view noun) {
  return fmt::format("{} of {} {}{} {}", count, all, noun, all == 1 ? "" : "s",
                     count == 1 ? "is" : "are");
}

}  // namespace

FittedModel::FittedModel(StoredModels stored, std::optional<std::size_t> size,
                         const Registry& registry)
    : stored_(std::move(stored)),
      model_(stored_.choose(size)),
      primitives_(primitives_for(stored_, registry)) {
  for (const std::string& function : stored_.plugin_functions) {
    require_plugin(function, model_.program, primitives_);
  }
  if (!std::isfinite(model_.scale) || !std::isfinite(model_.offset)) {
    throw InputError("the run found no model with a finite error");
  }
  program_ = gp::parse(model_.program, primitives_);
  used_ = inputs_in(program_);
}

void FittedModel::rename_inputs(const std::vector<std::string>& columns) {
  const std::vector<gp::Input> inputs = inputs_for(columns, gp::standard_functions());
  for (std::size_t i = 0; i < stored_.inputs.size(); ++i) {
    stored_.inputs[i].column = columns.at(i);
    stored_.inputs[i].name = printed_name(inputs[i]);
  }
}

std::vector<std::size_t> FittedModel::places_for(const StoredColumn& input,
                                                 const std::vector<std::string>& names) const {
  std::vector<std::size_t> places = csv::places_of(input.column, names);
  // "t" does not stand in for "T" if the training data had both.
  std::erase_if(places, [&](std::size_t place) {
    const std::string& name = names[place];
    return name != input.column &&
           (name == stored_.target.column ||
            std::ranges::count(stored_.inputs, name, &StoredColumn::column) > 0);
  });
  if (!places.empty() || stored_.knows_columns) return places;
  places = places_behind(input.name, names);
  std::erase_if(places, [&](std::size_t place) { return names[place] == stored_.target.column; });
  return places;
}

std::vector<std::size_t> FittedModel::find_columns(const std::vector<std::string>& names) const {
  std::vector<std::size_t> found;
  std::vector<std::string> missing;
  for (const std::size_t used : used_) {
    const StoredColumn& input = stored_.inputs[used];
    const std::vector<std::size_t> places = places_for(input, names);
    if (places.size() > 1) {
      throw InputError(fmt::format(
          "columns {} and {} could both be {}; give only one of them that name, exactly",
          places[0] + 1, places[1] + 1, json_string(input.column)));
    }
    if (places.empty() || std::ranges::count(found, places[0]) > 0) {
      missing.push_back(input.column);
    } else {
      found.push_back(places[0]);
    }
  }
  if (!missing.empty()) refuse_missing(missing, names);
  return found;
}

std::vector<double> FittedModel::predict(Columns columns, std::size_t rows) const {
  std::vector<std::span<const double>> inputs(stored_.inputs.size());
  for (std::size_t i = 0; i < used_.size(); ++i) inputs[used_[i]] = columns[i];
  std::vector<double> values = stored_.float32
                                   ? program_values<float>(program_, primitives_, inputs, rows)
                                   : program_values<double>(program_, primitives_, inputs, rows);
  for (double& value : values) value = model_.scale * value + model_.offset;
  return values;
}

std::vector<std::string> FittedModel::warnings(Columns columns,
                                               std::span<const double> predictions) const {
  const std::size_t rows = predictions.size();
  std::vector<std::string> sentences, ranges;
  std::vector<bool> is_outside(rows);
  for (std::size_t i = 0; i < used_.size(); ++i) {
    const StoredColumn& input = stored_.inputs[used_[i]];
    if (!input.range) continue;
    std::size_t count = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      if (input.range->holds(columns[i][row])) continue;
      is_outside[row] = true;
      ++count;
    }
    if (count == 0) continue;
    ranges.push_back(fmt::format("{} in {} ({:g} to {:g})", count, json_string(input.column),
                                 input.range->low, input.range->high));
  }
  if (!ranges.empty()) {
    sentences.push_back(
        fmt::format("{} outside the training range: {}",
                    some_of(std::count(is_outside.begin(), is_outside.end(), true), rows, "row"),
                    short_list(ranges)));
  }

  if (!stored_.knows_columns) {
    std::string sentence =
        "the run is from a release that stored no training ranges, so rows outside them are not "
        "counted";
    if (const std::optional<ValueRange>& range = stored_.target.range) {
      const auto is_beyond = [&](double value) { return !range->holds(value); };
      sentence +=
          fmt::format("; {} beyond the training targets ({:g} to {:g})",
                      some_of(std::ranges::count_if(predictions, is_beyond), rows, "prediction"),
                      range->low, range->high);
    }
    sentences.push_back(sentence);
  }

  const auto is_not_finite = [](double value) { return !std::isfinite(value); };
  if (const std::size_t count = std::ranges::count_if(predictions, is_not_finite)) {
    sentences.push_back(some_of(count, rows, "prediction") + " not finite");
  }
  return sentences;
}

std::string FittedModel::formula(const FormulaStyle& style) const {
  return written_formula({stored_, model_, program_, primitives_}, style);
}

std::string FittedModel::formula_warning(const FormulaStyle& style) const {
  if (stored_.knows_columns || used_.empty()) return "";
  std::string sentence =
      "the run is from a release that stored only the program, so columns may have its names, with "
      "\"_\" for spaces and punctuation";
  const bool is_for_reading = style.format <= FormulaFormat::latex;
  if (is_for_reading && formula(style) != formula({style.format, style.digits, true})) {
    sentence += ", and every function keeps its case for zero unless --plain is given";
  }
  return sentence;
}

}  // namespace evoterra::fitness
