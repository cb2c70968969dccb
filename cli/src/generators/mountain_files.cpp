#include "generators/mountain_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "evoterra/fitness/detail/csv_rows.hpp"
#include "evoterra/framework/detail/json_text.hpp"
#include "evoterra/framework/detail/spelling.hpp"
#include "evoterra/framework/detail/text_reader.hpp"
#include "evoterra/framework/error.hpp"

namespace evoterra::cli {
namespace {

using NameRow = std::vector<std::string>;
using MountainJson = nlohmann::ordered_json;

/// Does `work`, and puts `place` before the message of an InputError.
template <class Work>
auto at_place(const std::string& place, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
}

bool is_same_name(std::string_view one, std::string_view other) {
  return std::ranges::equal(one, other, [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  });
}

/// The name as `mountains` spells it, if it has such a type.
std::string known_spelling(std::string_view name, const terrain::Mountains& mountains) {
  name = fitness::csv::trimmed(name);
  for (const terrain::MountainType& type : mountains.types) {
    if (is_same_name(type.name, name)) return type.name;
  }
  return std::string(name);
}

std::vector<double> table_numbers(const MountainJson& list) {
  if (!list.is_array()) throw InputError("expected a list of numbers");
  std::vector<double> numbers;
  for (const MountainJson& item : list) {
    if (!item.is_number()) throw InputError("expected a number, but found " + item.dump());
    numbers.push_back(item.get<double>());
  }
  return numbers;
}

void read_type_tables(const MountainJson& tables, terrain::MountainType& type) {
  if (!tables.is_object()) {
    throw InputError(R"(expected {"values": [...], "probabilities": [[...], ...]})");
  }
  for (const auto& member : tables.items()) {
    at_place(member.key(), [&] {
      if (member.key() == "values") {
        type.values = table_numbers(member.value());
      } else if (member.key() == "probabilities") {
        if (!member.value().is_array()) throw InputError("expected a list of rows");
        type.probabilities.clear();
        for (const MountainJson& row : member.value()) {
          type.probabilities.push_back(
              at_place(fmt::format("row {}", type.probabilities.size() + 1),
                       [&] { return table_numbers(row); }));
        }
      } else {
        const NameRow keys{"values", "probabilities"};
        throw InputError(fmt::format("unknown key ({})", detail::advice(member.key(), keys)));
      }
    });
  }
}

struct LayoutRow {
  std::size_t number;
  NameRow names;
};

std::vector<LayoutRow> json_layout_rows(std::string_view text) {
  MountainJson grid = detail::parse_json(text);
  if (grid.is_object() && grid.size() == 1 && grid.contains("layout")) {
    grid = MountainJson(grid["layout"]);
  }
  const auto is_row = [](const MountainJson& row) {
    return row.is_array() && !row.empty() &&
           std::all_of(row.begin(), row.end(), [](const auto& name) { return name.is_string(); });
  };
  if (!grid.is_array() || !std::all_of(grid.begin(), grid.end(), is_row)) {
    throw InputError(R"(expected rows of types, as in [["calm", "hill"], ["hill", "steep"]])");
  }
  std::vector<LayoutRow> rows;
  for (const MountainJson& row : grid) rows.push_back({rows.size() + 1, row.get<NameRow>()});
  return rows;
}

/// Of the usual separators, it takes the one that yields the most names of types.
std::vector<LayoutRow> csv_layout_rows(std::string_view text, const terrain::Mountains& mountains) {
  std::vector<LayoutRow> best;
  std::ptrdiff_t most = -1;
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    std::vector<LayoutRow> rows;
    std::ptrdiff_t known = 0;
    for (fitness::csv::Rows row(text, separator); row.next();) {
      if (row.cells()[0].starts_with('#') || row.cells()[0].starts_with("sep=")) continue;
      rows.push_back({row.number(), row.cells()});
      for (const std::string& name : row.cells()) {
        known += std::ranges::count(mountains.types, known_spelling(name, mountains),
                                    &terrain::MountainType::name);
      }
    }
    if (known <= most) continue;
    most = known;
    best = std::move(rows);
  }
  // A sheet's grid need not start in its first column.
  std::ptrdiff_t margin = PTRDIFF_MAX;
  for (const LayoutRow& row : best) {
    const auto first = std::ranges::find_if_not(row.names, &std::string::empty);
    margin = std::min(margin, first - row.names.begin());
  }
  for (LayoutRow& row : best) row.names.erase(row.names.begin(), row.names.begin() + margin);
  return best;
}

}  // namespace

void read_mountain_tables(const std::string& path, terrain::Mountains& mountains) {
  const std::string text = detail::read_text(path, 16);
  at_place(path, [&] {
    const MountainJson file = detail::parse_json(text);
    if (!file.is_object() || file.empty() || file.contains("values")) {
      throw InputError(R"(expected {"NAME": {"values": [...], "probabilities": [[...], ...]}})");
    }
    for (const auto& member : file.items()) {
      const std::string name = known_spelling(member.key(), mountains);
      const auto found = std::ranges::find(mountains.types, name, &terrain::MountainType::name);
      terrain::MountainType& type =
          found != mountains.types.end()
              ? *found
              : mountains.types.emplace_back(terrain::MountainType{.name = name});
      at_place(name, [&] { read_type_tables(member.value(), type); });
    }
    terrain::Mountains{.types = mountains.types, .parent = mountains.parent}.check();
  });
}

std::vector<NameRow> read_mountain_layout(const std::string& path,
                                          const terrain::Mountains& mountains) {
  const std::string text = detail::read_text(path, 64);
  return at_place(path, [&] {
    const bool is_json = fitness::csv::trimmed(text).find_first_of("[{/") == 0;
    const std::vector<LayoutRow> rows =
        is_json ? json_layout_rows(text) : csv_layout_rows(text, mountains);
    if (rows.empty()) throw InputError("the layout has no tiles");
    std::vector<NameRow> layout;
    for (const LayoutRow& row : rows) {
      NameRow& names = layout.emplace_back();
      for (const std::string& name : row.names) {
        const std::string place = fmt::format("row {}, column {}", row.number, names.size() + 1);
        try {
          names.push_back(mountains.type(known_spelling(name, mountains)).name);
        } catch (const InputError& error) {
          const bool may_be_heading = !is_json && layout.size() == 1;
          throw InputError(fmt::format("{}: {}{}", place, error.what(),
                                       may_be_heading ? "; start a title or header with #" : ""));
        }
      }
      if (names.size() != layout[0].size()) {
        throw InputError(fmt::format("row {} has {} tiles, but row {} has {}", row.number,
                                     names.size(), rows[0].number, layout[0].size()));
      }
    }
    return layout;
  });
}

}  // namespace evoterra::cli
