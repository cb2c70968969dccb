#include "evoterra/experiments/detail/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "evoterra/experiments/detail/plugin_loader.hpp"
#include "evoterra/experiments/detail/tables.hpp"
#include "evoterra/framework/detail/case.hpp"
#include "evoterra/framework/detail/reading.hpp"
#include "evoterra/framework/random.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "evoterra/io/detail/digest.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/text_reader.hpp"
#include "evoterra/io/error.hpp"
#include "experiment_file/earlier_genomes.hpp"
#include "experiment_file/input_files.hpp"
#include "experiment_file/overrides.hpp"
#include "experiment_file/sweep.hpp"

namespace evoterra::detail {
namespace {

/// 16 hexadecimal digits. Those left out include the ones that mark a UUID's version.
std::string run_id(const Digest& of_case, std::uint64_t seed) {
  const std::string digits = digest_in_hex(digest_of(std::to_string(seed), of_case));
  return digits.substr(0, 8) + digits.substr(24);
}

constexpr std::size_t max_experiment_mebibytes = 64;

/// Moves the free-form parts of the sweep out of `document`, which saves copying a long list.
Json take_sweep(Json& document) {
  Json sweep;
  if (!document.contains("sweep")) return sweep;
  for (const char* key : {"grid", "cases"}) {
    if (document["sweep"].contains(key)) sweep[key] = std::move(document["sweep"][key]);
  }
  if (document["sweep"].contains("random")) sweep["random"] = document["sweep"]["random"];
  return sweep;
}

CommonSettings read_common_settings(const Json& document, const Registry& registry,
                                    const std::string& directory) {
  CommonSettings common;
  read_settings(document, registry, directory, [&](Settings& settings) {
    common.declare(settings, [](Settings& experiment) {
      for (const std::string_view key : case_keys) {
        std::string read_for_each_case;
        experiment.add_json(key, read_for_each_case, "");
      }
    });
  });
  return common;
}

SweptValue shown(const Choice& choice) {
  if (choice.label) return {*choice.label};
  const Json& value = choice.value;
  if (value.is_number()) return {value.dump(), value.get<double>()};
  return {value.is_string() ? value.get<std::string>() : value.dump()};
}

std::string point_in_words(const Sweep& sweep, const Sweep::Point& point) {
  std::string words;
  for (std::size_t key = 0; key < point.size(); ++key) {
    if (!point[key]) continue;
    if (!words.empty()) words += ", ";
    words += sweep.keys()[key].text() + '=' + swept_cell(shown(*point[key]));
  }
  return words;
}

}  // namespace

struct Experiment::State {
  Registry registry;
  std::string directory, text;
  CommonSettings common;
  Json base = Json::object();  ///< The keys of a case, before the sweep.
  std::optional<Sweep> sweep;
  std::vector<SweptKey> swept_keys;
  InputFiles inputs;
  std::map<std::string, std::string> plugin_hashes;  ///< By key. Once loaded, none can change.
  std::vector<Digest> digests;                       ///< One for each case.
  std::vector<MemoryNeed> memory_needs;              ///< Likewise.
  std::vector<bool> depends_on_stop, keeps_state;    ///< Likewise.
  mutable EarlierGenomes earlier_genomes;

  void read(Json document) {
    text = document.dump(2);
    Json free_form = take_sweep(document);
    common = read_common_settings(document, registry, directory);
    load_plugins();
    for (const auto& member : document.items()) {
      if (std::ranges::count(case_keys, member.key()) > 0) base[member.key()] = member.value();
    }
    sweep.emplace(std::move(free_form), common);
    if (sweep->size() * common.repeats > max_runs) {
      throw InputError(fmt::format("repeats: {} of {} cases are more runs than the limit of {}",
                                   common.repeats, sweep->size(), max_runs));
    }

    for (const DottedKey& key : sweep->keys()) swept_keys.push_back({key.text(), true});
    digests.reserve(sweep->size());
    for (std::size_t number = 0; number < sweep->size(); ++number) {
      const Sweep::Point point = sweep->point(number);
      try {
        check(point);
      } catch (const InputError& error) {
        if (point.empty()) throw;
        const std::string words = point_in_words(*sweep, point);
        throw InputError(fmt::format("{}\n  in case {}{}{}", error.what(), number,
                                     words.empty() ? "" : ": ", words));
      }
    }
    earlier_genomes.close_files();
  }

  void load_plugins() {
    for (const InputFile& file : plugin_files()) {
      at_place(file.key, [&] { plugin_hashes[file.key] = load_plugin(file.path, registry); });
    }
  }

  std::vector<InputFile> plugin_files() const {
    std::vector<InputFile> files;
    for (const std::string& path : common.plugins) {
      if (!path.empty()) files.push_back({fmt::format("plugins[{}]", files.size()), path});
    }
    return files;
  }

  Resolved resolve(const Sweep::Point& point, std::shared_ptr<const Model>* model = nullptr) const {
    Json settings = base;
    sweep->apply(point, settings);
    Resolved resolved = read_settings(settings, registry, directory, [&](Settings& experiment) {
      offer_stored_genomes(experiment, std::bind_front(&EarlierGenomes::read, &earlier_genomes));
      std::shared_ptr<const Model> made = declare_case(experiment);
      if (model != nullptr) *model = std::move(made);
    });
    for (InputFile& file : plugin_files()) resolved.files.push_back(std::move(file));
    if (is_plugin("program")) resolved.files.push_back({"program"});
    return resolved;
  }

  bool is_plugin(const std::string& key) const { return plugin_hashes.contains(key); }

  /// The same for a case that was checked before, and from the same files.
  Resolved resolve_again(const Sweep::Point& point,
                         std::shared_ptr<const Model>* model = nullptr) const {
    // A file that was written to meanwhile may have had other contents for a moment.
    constexpr int most_attempts = 3;
    for (int attempt = 1;; ++attempt) {
      const std::size_t rewrites = inputs.rewrites();
      Resolved resolved;
      try {
        resolved = resolve(point, model);
      } catch (const std::exception&) {
        inputs.require_unchanged();
        if (inputs.rewrites() == rewrites || attempt == most_attempts) throw;
        continue;
      }
      for (const InputFile& file : resolved.files) {
        if (!is_plugin(file.key)) inputs.require_unchanged(file);
      }
      if (inputs.rewrites() == rewrites || attempt == most_attempts) return resolved;
    }
  }

  /// A key that a listed case leaves alone shows the value that it has anyway, if it has one.
  Sweep::Point completed(Sweep::Point point) const {
    Json settings;
    for (std::size_t key = 0; key < point.size(); ++key) {
      if (point[key]) continue;
      if (settings.is_null()) settings = Json::parse(resolve_again(point).settings);
      const Json* value = sweep->keys()[key].find(settings);
      point[key] = Choice{value != nullptr ? *value : Json("")};
    }
    return point;
  }

  /// Whether a command, Python or code that was added to the built-in parts has a share in it.
  bool runs_users_code(const Resolved& resolved) const {
    if (!plugin_hashes.empty()) return true;
    // Most cases need no parsing, which a million of them would feel.
    const auto mentions = [&](const char* key) {
      return resolved.settings.find(key) != std::string::npos;
    };
    if (!mentions(R"("command":)") && !mentions(R"("python":)")) return false;
    const Json problem = Json::parse(resolved.settings).at("problem");
    return problem.contains("command") || problem.contains("python");
  }

  /// Reads the next case, and notes what later questions need.
  void check(const Sweep::Point& point) {
    Resolved resolved = resolve(point);
    Digest digest = digest_of(resolved.identity);
    std::ranges::sort(resolved.files, {}, &InputFile::key);
    for (const InputFile& file : resolved.files) {
      const std::string& hash = is_plugin(file.key) ? plugin_hashes.at(file.key) : inputs.add(file);
      digest = digest_of(file.key + '=' + hash, digest);
    }
    digests.push_back(digest);
    depends_on_stop.push_back(resolved.depends_on_stop);
    const std::optional<bool>& state = common.record.state;
    keeps_state.push_back(!resolved.depends_on_stop &&
                          (state ? *state : runs_users_code(resolved)));
    // A recorded population is held as the outcome, as the record's bytes and as their frame.
    MemoryNeed& need = memory_needs.emplace_back(resolved.memory_need);
    if (common.record.population) need.likely += 3 * need.population_text;

    const Sweep::Point whole = completed(point);
    for (std::size_t key = 0; key < whole.size(); ++key) {
      if (whole[key]->label || !whole[key]->value.is_number()) swept_keys[key].numeric = false;
    }
  }
};

Experiment Experiment::load(const std::string& path, const std::vector<std::string>& overrides,
                            Registry registry, const std::string& program_hash) {
  namespace fs = std::filesystem;
  const std::string text = read_text(path, max_experiment_mebibytes);
  const bool has_folder = path != "-" && fs::is_regular_file(path);  // A pipe has none.
  return parse(text, has_folder ? fs::path(path).parent_path().string() : "",
               path == "-" ? "standard input" : path, overrides, std::move(registry), program_hash);
}

Experiment Experiment::parse(std::string_view text, const std::string& directory,
                             const std::string& origin, const std::vector<std::string>& overrides,
                             Registry registry, const std::string& program_hash) {
  namespace fs = std::filesystem;
  const std::string folder =
      fs::weakly_canonical(fs::absolute(directory.empty() ? "." : directory));
  const auto read_with = [&](const std::vector<std::string>& assignments, Registry parts) {
    const auto state = std::make_shared<State>();
    state->registry = std::move(parts);
    if (!program_hash.empty()) state->plugin_hashes["program"] = program_hash;
    state->directory = folder;
    at_place(origin, [&] {
      Json document = parse_json(text);
      if (!document.is_object()) throw InputError(R"(expected an object: {"problem": ...})");
      for (const std::string& assignment : assignments) apply_override(document, assignment);
      state->read(std::move(document));
    });
    if (state->common.name.empty()) state->common.name = fs::path(origin).stem();
    return Experiment(state);
  };

  // Only the settings know which values are paths, so a value is first taken as it was typed.
  const std::vector<std::string> local = with_local_files(overrides, folder);
  if (local != overrides) {
    try {
      return read_with(overrides, registry);
    } catch (const InputError&) {
      return read_with(local, std::move(registry));
    }
  }
  return read_with(overrides, std::move(registry));
}

const std::string& Experiment::name() const { return state_->common.name; }
std::uint64_t Experiment::seed() const { return state_->common.seed; }
std::size_t Experiment::repeats() const { return state_->common.repeats; }
const Recording& Experiment::record() const { return state_->common.record; }
double Experiment::checkpoint_seconds() const { return state_->common.checkpoint_seconds; }
const std::string& Experiment::text() const { return state_->text; }
const std::string& Experiment::directory() const { return state_->directory; }
std::size_t Experiment::case_count() const { return state_->digests.size(); }
const std::vector<SweptKey>& Experiment::swept_keys() const { return state_->swept_keys; }

const MemoryNeed& Experiment::memory_need(std::size_t case_number) const {
  return state_->memory_needs.at(case_number);
}

bool Experiment::depends_on_stop(std::size_t case_number) const {
  return state_->depends_on_stop.at(case_number);
}

Case Experiment::read_case(std::size_t number) const {
  Case read;
  Resolved resolved = state_->resolve_again(state_->sweep->point(number), &read.model);
  read.settings = std::move(resolved.settings);
  read.identity = std::move(resolved.identity);
  for (const InputFile& file : resolved.files) {
    const std::string& hash = state_->is_plugin(file.key) ? state_->plugin_hashes.at(file.key)
                                                          : state_->inputs.hash(file.path);
    read.files.push_back({file.key, file.path, hash, file.as_read.value_or("")});
  }
  return read;
}

void Experiment::require_unchanged_files(const Case& read) const {
  for (const HashedFile& file : read.files) {
    if (!state_->is_plugin(file.key)) state_->inputs.require_unchanged({file.key, file.path});
  }
}

std::vector<SweptValue> Experiment::swept_values(std::size_t case_number) const {
  std::vector<SweptValue> values;
  for (const std::optional<Choice>& choice : state_->completed(state_->sweep->point(case_number))) {
    values.push_back(shown(*choice));
  }
  return values;
}

std::string Experiment::describe(std::size_t case_number) const {
  return point_in_words(*state_->sweep, state_->sweep->point(case_number));
}

Run Experiment::run(std::size_t number) const {
  Run run{number, number / repeats(), number % repeats()};
  run.seed = Random(seed(), "run", {.slot = run.repeat}).bits() >> 11U;
  run.id = run_id(state_->digests.at(run.case_number), run.seed);
  run.keeps_state = state_->keeps_state[run.case_number];
  return run;
}

}  // namespace evoterra::detail
