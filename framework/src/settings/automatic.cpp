#include "evoterra/framework/detail/automatic.hpp"

#include <algorithm>
#include <deque>
#include <vector>

#include "settings/scope.hpp"

namespace evoterra::detail {
namespace {

struct ChoiceKey {
  const char* key;
  const char* help;
};

constexpr std::array<ChoiceKey, 4> choice_keys{
    {{"choice", "The algorithm that is chosen; what you give here overrides it"},
     {"if_constrained", "The one that takes over if the first scores have constraints"},
     {"if_two_objectives", "The one that takes over if they have two objectives"},
     {"if_more_objectives", "The one that takes over if they have more"}}};

/// Settings of "auto" that it hands on to its choices.
constexpr std::array<const char*, 3> shared_keys{"population", "seed_genomes", "reference"};

void list_shared_keys(Settings& settings) {
  std::optional<std::size_t> population;
  std::string seeds = "[]";
  std::vector<double> reference;
  settings.add("population", population, between(1, max_population),
               "Replaces that of the chosen algorithm");
  settings.add_json("seed_genomes", seeds, "Genomes that the first population starts with");
  settings.add("reference", reference,
               "With several objectives: the point up to which the hypervolume is measured");
}

ProblemKind kind_of(std::size_t objectives, bool has_constraints) {
  if (objectives > 1) return objectives == 2 ? two_objectives : more_objectives;
  return has_constraints ? constrained : as_stated;
}

/// The file's own value, which an island may inherit from "algorithm". Not a problem's default.
const Json* stated(const Scope& scope, const char* key) {
  const Json* value = scope.given(key);
  for (const Json* layer : scope.layers.fallbacks) {
    const bool is_own = layer->value("type", Json()) == "auto" && layer->contains(key);
    if (value == nullptr && is_own) value = &layer->at(key);
  }
  return value != nullptr && value->is_null() ? nullptr : value;
}

/// Wrong values are refused where they are declared.
Workload workload_of(Settings& settings) {
  const Scope& root = *settings.scope().document.root;
  const Json problem = root.resolved.value("problem", Json::object());
  const Json constraints = problem.value("constraints", Json(false));
  Workload workload{.constrained = constraints != false};
  if (const auto evaluations = planned_stop(settings).evaluations) {
    const Scope islands{root.document, "islands", root.layers_of("islands", false)};
    const Json* count = islands.given("count") ? islands.given("count") : islands.fallback("count");
    const double shares = count != nullptr && count->is_number() ? count->get<double>() : 1;
    workload.evaluations = static_cast<double>(*evaluations) / std::max(shares, 1.0);
  }
  return workload;
}

/// An algorithm that breeds, with a population that leaves the budget 25 generations.
Json bred_by(const std::string& type, const Scope& scope, const Workload& workload) {
  Json choice{{"type", type}};
  const Json* usual = scope.fallback("population");
  const double most = usual != nullptr && usual->is_number() ? usual->get<double>() : 100;
  const double affordable = std::max(20.0, workload.evaluations.value_or(worst_fitness) / 25);
  if (affordable < most) choice["population"] = static_cast<std::size_t>(affordable);
  return choice;
}

Json choice_for(ProblemKind kind, const Scope& scope, Workload workload,
                const std::function<std::string(const Workload&)>& recommend) {
  if (kind == two_objectives) return bred_by("nsga2", scope, workload);
  if (kind == more_objectives) return bred_by("nsga3", scope, workload);
  workload.constrained = workload.constrained || kind == constrained;
  if (const std::string text = recommend(workload); !text.empty()) return Json::parse(text);
  for (const Json* layer : scope.layers.fallbacks) {
    const Json type = layer->value("type", Json("auto"));
    if (type != "auto" && type != "generational") return {{"type", type}};
    if (type != "auto") break;
  }
  return bred_by("generational", scope, workload);
}

/// The layers under which `key` is read: the file's keys over the choice, and that over the
/// problem's defaults.
Layers layers_for(const Scope& scope, const char* key, Json choice, bool has_objectives) {
  std::deque<Json>& owned = scope.document.owned;
  const Json* own = stated(scope, key);
  Json given = own != nullptr ? *scope.as_object(*own, scope.path_of(key), true) : Json::object();
  if (given.contains("type") && given["type"] != choice["type"])
    choice = {{"type", choice["type"]}};
  for (const char* shared : shared_keys) {
    const Json* value = stated(scope, shared);
    const bool applies = std::string_view(shared) != "reference" || has_objectives;
    if (value != nullptr && applies && !given.contains(shared)) given[shared] = *value;
  }

  Layers layers{&owned.emplace_back(Json{{key, given}}),
                {&owned.emplace_back(Json{{key, choice}})}};
  for (const Json* layer : scope.layers.fallbacks) {
    Json& defaults = owned.emplace_back(Json{{key, *layer}})[key];
    for (const ChoiceKey& inner : choice_keys) defaults.erase(inner.key);
    layers.fallbacks.push_back(&owned.back());
  }
  return layers;
}

}  // namespace

std::optional<ProblemKind> kind_shown_by(const Score& score) {
  if (!(score.fitness < worst_fitness)) return std::nullopt;
  return kind_of(score.objectives.size(), ConstraintCounts::of(score).any());
}

std::array<std::string, 4> declare_choices(
    Settings& settings, const std::function<std::string(const Workload&)>& recommend,
    const std::function<void(ProblemKind, std::string_view, std::string_view)>& read) {
  std::array<std::string, 4> types;
  if (settings.listing()) {
    list_shared_keys(settings);
    for (const ChoiceKey& one : choice_keys) read(as_stated, one.key, one.help);
    return types;
  }

  Scope& scope = settings.scope();
  const Workload workload = workload_of(settings);
  std::optional<std::size_t> objectives;
  if (const auto shape = score_shape(settings)) objectives = shape->objectives;
  const ProblemKind first = kind_of(objectives.value_or(0), false);
  const Json first_choice = choice_for(first, scope, workload, recommend);
  settings.check(!objectives || first != as_stated || !scope.given("reference"), "reference",
                 "is for a problem with several objectives, but this one has a single fitness");

  for (const ProblemKind kind : {as_stated, constrained, two_objectives, more_objectives}) {
    if (kind != as_stated && objectives) break;
    const auto& [key, help] = choice_keys[kind];
    const Json choice =
        kind == as_stated ? first_choice : choice_for(kind, scope, workload, recommend);
    if (kind == constrained && choice == first_choice && !stated(scope, key)) continue;
    const bool has_objectives = std::max(kind, first) >= two_objectives;
    const Layers own = std::exchange(scope.layers, layers_for(scope, key, choice, has_objectives));
    read(kind, key, help);
    scope.layers = own;
    types[kind] = scope.resolved[key]["type"].get<std::string>();
  }
  scope.declared.insert(scope.declared.end(), shared_keys.begin(), shared_keys.end());
  algorithm_memory(settings) = stated_memory(settings).algorithms[scope.path_of("choice")];
  return types;
}

}  // namespace evoterra::detail
