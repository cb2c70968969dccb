// Reads problem.genome.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>
#include <optional>

#include "evoterra/fitness/detail/custom_problem.hpp"
#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/number_text.hpp"
#include "evoterra/io/detail/warning.hpp"

namespace evoterra::detail {
namespace {

using Range = ga::RealSpace::Range;

constexpr std::size_t most_genes = 1'000'000;
constexpr std::size_t most_inputs = 1000;
constexpr double no_bound = std::numeric_limits<double>::infinity();

void forms_of_pairs(Settings& forms) {
  std::optional<Range> for_all;
  std::optional<std::vector<Range>> for_each;
  forms.add("for_all", for_all, "");
  forms.add("for_each", for_each, "");
}

/// The ranges under one key: one for all genes, or one for each. An end that is null is infinite.
struct Pairs {
  Pairs(Settings& genome, std::string_view name, std::string text, std::string_view help,
        std::size_t length)
      : key(name) {
    add_with_forms(genome, key, text, help, forms_of_pairs);
    Json list = Json::parse(text);
    for_each =
        list.is_array() && std::any_of(list.begin(), list.end(), std::mem_fn(&Json::is_array));
    if (!for_each) list = Json::array({list});
    for (const Json& pair : list) ranges.push_back(read(genome, pair));
    genome.check(ranges.size() == 1 || ranges.size() == length, key,
                 fmt::format("there are {} pairs for {} genes; give one for all, or one for each",
                             ranges.size(), length));
  }

  const Range& operator[](std::size_t gene) const { return ranges[ranges.size() == 1 ? 0 : gene]; }
  std::string key_of(std::size_t gene) const {
    return for_each ? fmt::format("{}[{}]", key, gene) : key;
  }

  std::string key;
  bool for_each = false;
  std::vector<Range> ranges;

 private:
  Range read(Settings& genome, const Json& pair) const {
    Range range{-no_bound, no_bound};
    if (pair.is_null()) return range;
    const std::string where = key_of(ranges.size());
    const auto is_end = [](const Json& end) { return end.is_number() || end.is_null(); };
    genome.check(pair.is_array() && pair.size() == 2 && is_end(pair[0]) && is_end(pair[1]), where,
                 "expected two numbers, as in [-5, 5], or one such pair for each gene");
    if (!pair[0].is_null()) range[0] = pair[0].get<double>();
    if (!pair[1].is_null()) range[1] = pair[1].get<double>();
    genome.check(range[0] <= range[1], where, "the lowest value must come first, as in [-5, 5]");
    genome.check(pair[0].is_null() || pair[1].is_null() || std::isfinite(range[1] - range[0]),
                 where, "the range is too wide to compute with");
    return range;
  }
};

std::size_t declare_length(Settings& genome) {
  std::size_t length = 1;
  genome.add("length", length, between(1, most_genes).required(),
             "How many genes there are; mixed genomes and programs have no length");
  return length;
}

Pairs declare_bounds(Settings& genome, std::string standard, std::size_t length) {
  return {genome, "bounds", std::move(standard),
          "Of real and integer genes: one [lowest, highest] for all, or a list with one for each. "
          "For real genes, null in place of a pair or a number is no bound",
          length};
}

ga::RealSpace declare_reals(Settings& genome) {
  const std::size_t length = declare_length(genome);
  const Pairs bounds = declare_bounds(genome, "[-1,1]", length);
  const Pairs start(genome, "start", "null",
                    "Where real genes start, written as bounds are; null for within their bounds",
                    length);
  const auto is_wider = [](const Range& range) {
    return std::isfinite(range[1] - range[0]) && (range[0] < -1 || range[1] > 1);
  };
  if (!bounds.for_each && bounds[0] == Range{-1, 1} &&
      std::ranges::any_of(start.ranges, is_wider)) {
    warn_once(
        "problem.genome.start reaches beyond the bounds, which are [-1, 1] by default; set "
        "problem.genome.bounds, to null if there are none");
  }
  ga::RealSpace space{.length = length, .ranges = {}};
  const std::size_t count = std::max(bounds.ranges.size(), start.ranges.size());
  for (std::size_t i = 0; i < count; ++i) {
    const Range range{std::max(bounds[i][0], start[i][0]), std::min(bounds[i][1], start[i][1])};
    space.ranges.push_back(range);
    if (std::isfinite(range[1] - range[0]) && range == bounds[i]) continue;
    const std::string key = start.key_of(start.ranges.size() == 1 ? 0 : i);
    genome.check(std::isfinite(range[1] - range[0]), key,
                 fmt::format("gene {} lacks a bound, so say where it starts, as in [-5, 5]", i));
    genome.check(range[0] < range[1], key,
                 fmt::format("expected a range that overlaps the bounds of gene {}, {} to {}; to "
                             "start at one point, add it to algorithm.seed_genomes",
                             i, bounds[i][0], bounds[i][1]));
    space.bounded = false;
  }
  if (!space.bounded) space.limits = bounds.ranges;
  return space;
}

ga::IntegerSpace declare_integers(Settings& genome) {
  constexpr double largest = ga::GeneRange::largest_whole;
  constexpr ga::GeneRange whole{ga::GeneRange::Kind::whole, -largest, largest};
  ga::IntegerSpace space{declare_length(genome), {}};
  const Pairs bounds = declare_bounds(genome, "null", space.length);
  for (const auto& [lowest, highest] : bounds.ranges) {
    genome.check(whole.holds(lowest) && whole.holds(highest), bounds.key_of(space.ranges.size()),
                 "expected two whole numbers from -1e15 to 1e15, as in [0, 9]");
    space.ranges.push_back({static_cast<std::int64_t>(lowest), static_cast<std::int64_t>(highest)});
  }
  return space;
}

ga::MixedSpace declare_variables(Settings& genome) {
  std::string text;
  genome.add_json(
      "variables", text,
      R"(Of a mixed genome: from each name to {"uniform": [lowest, highest]}, the same )"
      R"(with "log_uniform" or "integer", or {"choice": [...]})");
  ga::MixedSpace space;
  try {
    space = ga::MixedSpace(text);
  } catch (const InputError& error) {
    genome.check(false, "variables", error.what());
  }
  // An id ignores the order of keys, but the genes are drawn in this one.
  std::vector<std::string> names;
  for (const ga::Variable& variable : space.variables()) names.push_back(variable.name);
  add_to_identity(genome, "order", names);
  return space;
}

bool can_name_input(const std::string& name) {
  const auto in_word = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter >= 0x80;
  };
  return !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
         std::ranges::all_of(name, in_word) && !number_in<double>(name);
}

gp::Space declare_programs(Settings& genome) {
  std::vector<std::string> names;
  genome.add("inputs", names, genome.listing() ? anything() : anything().required(),
             "Of a program: the names of its inputs, in order");
  genome.check(!names.empty() && names.size() <= most_inputs, "inputs",
               fmt::format(R"(expected 1 to {} names, as in ["angle", "speed"])", most_inputs));
  gp::Primitives primitives{gp::standard_functions()};
  for (const std::string& name : names) {
    const std::string key = fmt::format("inputs[{}]", primitives.inputs.size());
    genome.check(can_name_input(name), key,
                 "expected a name of letters, digits and _ that cannot be read as a number, but "
                 "found " +
                     json_string(name));
    genome.check(name != "constant" && std::ranges::count(names, name) == 1 &&
                     std::ranges::count(primitives.functions, name, &gp::Function::name) == 0,
                 key, json_string(name) + " also names another input or a function; rename it");
    primitives.inputs.push_back({name});
  }
  if (genome.listing()) {
    genome.add("terminals", names,
               R"(The leaves of programs; all inputs and "constant" if absent)");
  }
  gp::Space space(std::move(primitives));
  space.limits = {.depth = 10, .size = 50};
  space.declare(genome);
  return space;
}

AnySpace declare_space(Settings& genome, const std::string& type) {
  if (type == ga::BitSpace::name) return ga::BitSpace{declare_length(genome)};
  if (type == ga::IntegerSpace::type) return declare_integers(genome);
  if (type == ga::PermutationSpace::type) return ga::PermutationSpace{declare_length(genome)};
  if (type == ga::MixedSpace::type) return declare_variables(genome);
  if (type == gp::Space::name) return declare_programs(genome);
  return declare_reals(genome);
}

/// Declares the keys of every type. Those of vectors are among the keys of the first vector type.
void list_other_keys(Settings& genome, const std::vector<std::string>& types) {
  for (const std::string& type : types) {
    const bool is_vector = type != ga::MixedSpace::type && type != gp::Space::name;
    if (type == types.front() || (is_vector && is_declared(genome, "length"))) continue;
    declare_space(genome, type);
  }
}

}  // namespace

AnySpace declare_genome(Settings& settings, const std::vector<std::string_view>& spaces) {
  std::vector<std::string> types;
  types.reserve(spaces.size());
  for (const std::string_view name : spaces) types.emplace_back(shown_genome(name));
  AnySpace space;
  settings.group("genome", "What is evolved", [&](Settings& genome) {
    std::string type = types.front();
    genome.add("type", type, one_of(types), "The kind of genome");
    space = declare_space(genome, type);
    if (genome.listing()) list_other_keys(genome, types);
  });
  return space;
}

}  // namespace evoterra::detail
