// What is malformed in a sweep is left as it is here, for Sweep to refuse.
#include "experiment_file/overrides.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/detail/warning.hpp"
#include "evoterra/io/error.hpp"
#include "experiment_file/sweep.hpp"

namespace evoterra::detail {
namespace {

struct Override {
  DottedKey key;
  std::string word;  ///< As it was typed.
  Json value;

  std::string as_label() const { return value.is_string() ? value.get<std::string>() : word; }
};

Override read_override(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw InputError("expected KEY=VALUE");
  try {
    static_cast<void>(Json(assignment).dump());
  } catch (const Json::type_error&) {
    throw InputError("not valid UTF-8");
  }
  const std::string word = assignment.substr(equals + 1);
  const bool is_json = word.find_first_of("[{\"") == 0 || Json::accept(word);
  return {DottedKey(assignment.substr(0, equals)), word, is_json ? parse_json(word) : Json(word)};
}

Json* existing(Json& document, std::string_view key) {
  return const_cast<Json*>(DottedKey(key).find(document));
}

std::vector<std::string> labels_of(const Json& axis) {
  std::vector<std::string> labels;
  for (const auto& item : axis.items()) labels.push_back(item.key());  // A list's are "0", "1"...
  return labels;
}

[[noreturn]] void refuse_label(const std::string& label, const Json& axis) {
  throw InputError(fmt::format("unknown label \"{}\" ({})", label, advice(label, labels_of(axis))));
}

/// `axis` with one value left: that of the label given, or else the value given.
Json pinned(const Json& axis, const Override& set) {
  if (axis.is_object()) {
    const std::string label = set.as_label();
    if (axis.contains(label)) return Json::object({{label, axis[label]}});
    for (const auto& item : axis.items()) {
      if (item.value() == set.value) return Json::object({{item.key(), set.value}});
    }
    const auto may_be_word = [](const Json& one) { return one.is_string() || one.is_object(); };
    if (set.value.is_string() && std::none_of(axis.begin(), axis.end(), may_be_word)) {
      refuse_label(label, axis);
    }
  }
  return Json::array({set.value});
}

/// For the grid, or the keys of `random`. Returns whether an axis now gives the key its value.
bool override_axes(Json& axes, const Override& set, bool is_random) {
  bool given = false;
  for (const std::string& text : labels_of(axes)) {
    const DottedKey swept(text);
    Json& axis = axes[text];
    Json& values = is_random && axis.contains("choice") ? axis["choice"] : axis;
    if (swept == set.key) {
      const bool has_values = !is_random || &values != &axis;
      const Json one = pinned(has_values ? values : Json(), set);
      axis = is_random ? Json::object({{"choice", one}}) : one;
      given = true;
    } else if (set.key.covers(swept)) {
      axes.erase(text);
    } else if (swept.covers(set.key) && values.is_structured()) {
      for (Json& value : values) set.key.put(value, set.value, swept.depth());
      given = true;
    }
  }
  return given;
}

bool override_random(Json& sweep, const Override& set) {
  Json* keys = existing(sweep, "random.keys");
  if (keys == nullptr || !keys->is_object()) return false;
  const Json before = *keys;
  const bool given = override_axes(*keys, set, true);
  const auto is_fixed = [](const Json& one) {
    return one.contains("choice") && one["choice"].size() == 1;
  };
  if (*keys == before) return given;
  if (keys->empty()) {
    sweep.erase("random");
  } else if (std::all_of(keys->begin(), keys->end(), is_fixed)) {
    sweep["random"]["samples"] = 1;
  }
  return given;
}

void override_cases(Json& cases, const Override& set) {
  bool changed = false;
  for (Json& listed : cases) {
    if (!listed.is_object()) continue;
    for (const std::string& text : labels_of(listed)) {
      const DottedKey swept(text);
      if (swept != set.key && set.key.covers(swept)) {
        listed.erase(text);
      } else if (swept.covers(set.key)) {
        set.key.put(listed[text], set.value, swept.depth());
      } else {
        continue;
      }
      changed = true;
    }
  }
  if (!changed || !cases.is_array()) return;
  std::set<std::string> seen;  // Cases that differed in this key alone are now one.
  std::erase_if(cases.get_ref<Json::array_t&>(),
                [&](const Json& listed) { return !seen.insert(listed.dump()).second; });
}

void pick_case(Json& cases, const std::string& label) {
  for (const auto& item : cases.items()) {
    if (item.key() != label) continue;
    cases = cases.is_array() ? Json::array({item.value()}) : Json::object({{label, item.value()}});
    return;
  }
  refuse_label(label, cases);
}

/// Sets a key of the sweep itself, in which the rest of the key may be the name of an axis.
void override_sweep(Json& experiment, const Override& set) {
  for (const std::string axes : {"sweep.grid", "sweep.random.keys"}) {
    if (!set.key.text().starts_with(axes + '.')) continue;
    const DottedKey place(axes);
    const Json* old = place.find(experiment);
    Json members = old != nullptr && old->is_object() ? *old : Json::object();
    members[set.key.text().substr(axes.size() + 1)] = set.value;
    place.put(experiment, std::move(members));
    return;
  }
  set.key.put(experiment, set.value);
}

void rewrite(Json& experiment, const Override& set) {
  if (set.key.steps().front() == "sweep") return override_sweep(experiment, set);
  Json* cases = existing(experiment, "sweep.cases");
  if (cases != nullptr && !cases->is_structured()) cases = nullptr;
  if (cases != nullptr && set.key.text() == label_key) return pick_case(*cases, set.as_label());

  bool given = false;
  if (Json* grid = existing(experiment, "sweep.grid"); grid != nullptr && grid->is_object()) {
    given = override_axes(*grid, set, false);
  }
  if (cases != nullptr) override_cases(*cases, set);
  if (Json* sweep = existing(experiment, "sweep")) given = override_random(*sweep, set) || given;
  if (!given) set.key.put(experiment, set.value);
}

}  // namespace

void apply_override(Json& experiment, const std::string& assignment) {
  try {
    rewrite(experiment, read_override(assignment));
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("--set {}: {}", assignment.substr(0, assignment.find('=')), error.what()));
  }
}

std::vector<std::string> with_local_files(std::vector<std::string> assignments,
                                          const std::string& directory) {
  namespace fs = std::filesystem;
  for (std::string& assignment : assignments) {
    const std::size_t start = assignment.find('=') + 1;
    const fs::path path = assignment.substr(start);
    std::error_code ignored;
    if (start == 0 || !fs::is_regular_file(path, ignored)) continue;
    const fs::path beside = directory / path;
    if (!fs::exists(beside, ignored)) {
      assignment = assignment.substr(0, start) + fs::absolute(path).string();
    } else if (!fs::equivalent(beside, path, ignored)) {
      warn_once(fmt::format(
          "--set {}: this names {}; for the file in the current folder, give its absolute path",
          assignment, beside.string()));
    }
  }
  return assignments;
}

}  // namespace evoterra::detail
