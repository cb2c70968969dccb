#include "analysis/case_settings.hpp"

#include "evoterra/experiments/detail/samples.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/json_text.hpp"

namespace evoterra::detail {
namespace {

/// null if there is none.
Json setting_at(const CaseRow& row, const std::string& pointer) {
  const Json settings = parse_json(row.settings);
  const Json::json_pointer place(pointer);
  return settings.contains(place) ? settings.at(place) : Json();
}

}  // namespace

std::optional<double> number_setting(const CaseRow& row, const std::string& pointer) {
  const Json value = setting_at(row, pointer);
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::optional<double> target_of(const CaseRow& row) { return number_setting(row, "/stop/fitness"); }

bool is_bbob(const CaseRow& row) {
  return setting_at(row, "/problem/type") == "bbob" && number_setting(row, "/problem/function");
}

std::string problem_family(const CaseRow& row) {
  Json problem = setting_at(row, "/problem");
  if (problem.is_object()) {
    problem.erase("length");
    problem.erase("instance");
  }
  return problem.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace evoterra::detail
