// Reads problem.genome, parameters, noisy, files, maximize and constraints.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>

#include "evoterra/fitness/detail/custom_problem.hpp"
#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/framework/detail/reading.hpp"

namespace evoterra::detail {
namespace {

constexpr std::size_t most_genes = 1'000'000;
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

void forms_of_bounds(Settings& forms) {
  ga::RealSpace::Range for_all{};
  std::vector<ga::RealSpace::Range> for_each;
  forms.add("for_all", for_all, "");
  forms.add("for_each", for_each, "");
}

std::vector<ga::RealSpace::Range> declare_bounds(Settings& genome) {
  std::string text = "[-1,1]";
  add_with_forms(genome, "bounds", text,
                 "Of real genes: one [lowest, highest] for all, or a list with one for each",
                 forms_of_bounds);
  nlohmann::ordered_json list = nlohmann::ordered_json::parse(text);
  const bool for_each = list.is_array() && !list.empty() && list[0].is_array();
  if (!for_each) list = nlohmann::ordered_json::array({list});

  std::vector<ga::RealSpace::Range> ranges;
  for (const auto& pair : list) {
    const std::string key = for_each ? fmt::format("bounds[{}]", ranges.size()) : "bounds";
    genome.check(pair.is_array() && pair.size() == 2 && pair[0].is_number() && pair[1].is_number(),
                 key, "expected two numbers, as in [-5, 5], or one such pair for each gene");
    const auto range = pair.get<ga::RealSpace::Range>();
    genome.check(range[0] <= range[1], key, "the lowest value must come first, as in [-5, 5]");
    genome.check(std::isfinite(range[1] - range[0]), key, "the range is too wide to compute with");
    ranges.push_back(range);
  }
  return ranges;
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

VectorSpace declare_genome(Settings& settings, const std::vector<std::string>& types) {
  VectorSpace space;
  settings.group("genome", "What is evolved", [&](Settings& genome) {
    std::string type = types.front();
    genome.add("type", type, one_of(types), "The kind of genes");
    std::size_t length = 1;
    genome.add("length", length, between(1, most_genes).required(), "How many genes there are");
    if (type == ga::BitSpace::name) {
      space = ga::BitSpace{length};
      return;
    }
    const std::vector<ga::RealSpace::Range> ranges = declare_bounds(genome);
    genome.check(ranges.size() == 1 || ranges.size() == length, "bounds",
                 fmt::format("there are {} pairs for {} genes; give one for all, or one for each",
                             ranges.size(), length));
    space = ga::RealSpace{.length = length, .ranges = ranges};
  });
  return space;
}

}  // namespace evoterra::detail
