#include "evoterra/framework/detail/seed_genomes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <optional>

#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "settings/scope.hpp"

namespace evoterra::detail {
namespace {

constexpr std::string_view seeds_key = "seed_genomes";
constexpr std::string_view seeds_help =
    "Genomes that the first population starts with: as texts, lists or objects, or from earlier "
    "results";

StoredGenomes declare_stored_genomes(Settings& object, std::size_t population) {
  std::string from, run;
  std::optional<std::string> take;
  std::optional<std::size_t> count;
  object.add("from", from, anything().required(), "A results file");
  object.add_json("run", run, "Its number or id; else the best of a sweep with one case");
  object.add("take", take, "best, or a table: front, archive, population; else what the run has");
  object.add("count", count, at_least(1), "How many at most; else as many as fit");
  object.check(!from.empty(), "from", "expected the path of a results file");
  object.check(count.value_or(0) <= population, "count",
               fmt::format("is more than the population of {} holds", population));

  const Json named = Json::parse(run);
  object.check(named.is_null() || named.is_string() || named.is_number_integer(), "run",
               "expected a run's number or id, but found " + excerpt(named));
  if (!named.is_number()) run = named.is_null() ? "" : named.get<std::string>();
  return {std::filesystem::path(object.directory()) / from, run, take.value_or(""),
          count.value_or(population)};
}

void forms_of_seed_genomes(Settings& forms) {
  std::vector<std::string> texts;
  forms.add("texts", texts, "");
  forms.scope().listed.back().shape.scalar = Shape::Scalar::json;
  forms.group("stored", "", [](Settings& object) { declare_stored_genomes(object, 0); });
}

}  // namespace

void offer_stored_genomes(Settings& settings, GenomeReader reader) {
  settings.scope().document.read_genomes = std::move(reader);
}

std::vector<std::string> declare_seed_genomes(Settings& settings, std::size_t population) {
  std::vector<std::string> texts;
  if (settings.listing()) {
    std::string none = "[]";
    add_with_forms(settings, seeds_key, none, seeds_help, forms_of_seed_genomes);
    return texts;
  }
  Scope& scope = settings.scope();
  const Json* value = scope.given(seeds_key) ? scope.given(seeds_key) : scope.fallback(seeds_key);
  if (value == nullptr || !value->is_object()) {
    const auto is_no_text = std::mem_fn(&Json::is_structured);
    if (value != nullptr && std::any_of(value->begin(), value->end(), is_no_text)) {
      for (const Json& one : *value) {
        texts.push_back(one.is_string() ? one.get<std::string>() : one.dump());
      }
      scope.adopt(seeds_key, {.document = scope.document, .resolved = texts, .identity = texts});
    } else {
      settings.add(seeds_key, texts, seeds_help);
    }
    settings.check(texts.size() <= population, seeds_key,
                   fmt::format("there are more than the population of {} holds", population));
    return texts;
  }

  const std::string path = scope.path_of(seeds_key);
  StoredGenomes stored;
  scope.read_child(path, {value},
                   [&](Settings& object) { stored = declare_stored_genomes(object, population); });
  const GenomeReader& read = scope.document.read_genomes;
  settings.check(bool{read}, seeds_key, "only an experiment can take them from earlier results");
  texts = at_place(path, [&] { return read(stored); });
  scope.adopt(seeds_key, {.document = scope.document, .resolved = texts, .identity = texts});
  return texts;
}

}  // namespace evoterra::detail
