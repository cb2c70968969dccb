// Reads problem.parameters, noisy, files, maximize and constraints.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>

#include "evoterra/fitness/detail/custom_problem.hpp"
#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/framework/detail/reading.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t most_samples = 100'000;

Sampling declare_sampling(Settings& noisy, const std::optional<Sampling>& own) {
  Sampling sampling = own.value_or(Sampling{.samples = 1, .fresh_samples = 30});
  noisy.add("samples", sampling.samples, between(1, most_samples),
            "The evaluations that a score is the mean of");
  if (!own) sampling.fresh_samples = std::max(sampling.fresh_samples, sampling.samples);
  noisy.add("fresh_samples", sampling.fresh_samples, between(0, most_samples),
            "Further evaluations of the best genome; by default no fewer than samples");
  return sampling;
}

Sampling read_sampling(const nlohmann::ordered_json& object, const Settings& problem,
                       const std::optional<Sampling>& own) {
  Sampling sampling;
  try {
    read_settings(object, problem.registry(), "",
                  [&](Settings& noisy) { sampling = declare_sampling(noisy, own); });
  } catch (const InputError& error) {
    problem.check(false, "noisy", error.what());
  }
  return sampling;
}

void forms_of_noisy(Settings& forms) {
  bool noisy = false;
  std::size_t samples = 1;
  forms.add("switch", noisy, "");
  forms.add("samples", samples, between(1, most_samples), "");
  forms.group("object", "", [](Settings& object) { declare_sampling(object, {}); });
}

void forms_of_constraints(Settings& forms) {
  bool stated = false;
  Constraints constraints;
  forms.add("switch", stated, "");
  forms.choose("handling", constraints.handling, {"feasibility_first", "threshold"}, "");
  forms.group("object", "", [&](Settings& object) { constraints.declare(object); });
}

/// Returns whether the key is set.
bool declare_constraints(Settings& problem, Constraints& constraints) {
  std::string text = "false";
  add_with_forms(problem, "constraints", text,
                 "Has the \"constraints\" and \"equalities\" of answers obeyed, and says how",
                 forms_of_constraints);
  auto value = nlohmann::ordered_json::parse(text);
  if (value.is_boolean()) return value.get<bool>();
  if (value.is_string()) value = {{"handling", value}};
  problem.check(value.is_object(), "constraints",
                R"(expected true, "feasibility_first", "threshold", or {"handling", "tolerance", )"
                R"("until"}; the constraints themselves are part of each answer)");
  try {
    read_settings(value, problem.registry(), "", [&](Settings& own) { constraints.declare(own); });
  } catch (const InputError& error) {
    problem.check(false, "constraints", error.what());
  }
  return true;
}

}  // namespace

void CustomSettings::declare(Settings& settings, bool has_sampling) {
  const auto own = has_sampling ? std::optional(sampling) : std::nullopt;
  std::string text = "{}";
  settings.add_json("parameters", text, "Any JSON, which is handed to the fitness function");
  parameters = Parameters(text);
  settings.add("files", files, input_file(), "Files whose change must stop a resume");
  settings.add("maximize", maximize, "Whether a higher fitness is better");
  // A problem of release 0.1.0 may have a setting of its own by that name.
  if (!is_declared(settings, "constraints"))
    states_constraints = declare_constraints(settings, constraints);

  const bool was_noisy = noisy;
  text = noisy ? "true" : "false";
  add_with_forms(settings, "noisy", text,
                 "For a fitness that depends on the seed; a number is that of the samples",
                 forms_of_noisy);
  auto value = nlohmann::ordered_json::parse(text);
  noisy = !value.is_boolean() || value.get<bool>();
  if (was_noisy && !noisy) sampling = {};
  if (!noisy) return;
  if (value.is_boolean()) value = nlohmann::ordered_json::object();
  if (value.is_number()) value = {{"samples", value}};
  settings.check(value.is_object(), "noisy",
                 "expected true, false, a number of samples, or {\"samples\", \"fresh_samples\"}");
  sampling = read_sampling(value, settings, own);
}

}  // namespace evoterra::detail
