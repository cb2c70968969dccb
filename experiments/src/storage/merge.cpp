#include "evoterra/experiments/detail/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "evoterra/io/detail/stale_file.hpp"
#include "evoterra/io/error.hpp"
#include "storage/differences.hpp"
#include "storage/joined_cases.hpp"
#include "storage/output.hpp"
#include "storage/unreadable.hpp"

namespace evoterra::detail {
namespace {

struct MergeInput {
  std::string name;
  OutputContents contents;

  const SweepDefinition& definition() const { return *contents.definitions().front(); }
};

std::vector<ExtendedCase> extended_in_any(const std::vector<const SweepDefinition*>& definitions) {
  std::vector<ExtendedCase> all;
  for (const SweepDefinition* definition : definitions) {
    std::ranges::copy_if(definition->plan.extended_cases, std::back_inserter(all),
                         &ExtendedCase::replaces);
  }
  std::ranges::sort(all, {}, &ExtendedCase::from);
  return all;
}

/// Only `run` replaces shorter runs, since it waits until the longer ones are done.
void require_nothing_replaced(const Output& output, const OutputContents& own,
                              const SweepPlan& merged) {
  const auto is_replaced = [&](std::uint64_t id) { return merged.replaces(id); };
  const auto holds_such_runs = [&](const SweepDefinition* held) {
    return !extended_in_any({held}).empty() ||
           std::ranges::any_of(held->plan.case_ids, is_replaced);
  };
  if (std::ranges::none_of(own.definitions(), holds_such_runs)) return;
  throw InputError(
      fmt::format("{}: holds runs that an unfinished --extend goes on from, and a merge would lose "
                  "them. Choose another -o",
                  output.name()));
}

/// The sweep that contains those of all inputs, as a whole and no longer a shard.
SweepDefinition common_definition(const std::vector<MergeInput>& inputs,
                                  bool allow_different_build) {
  const MergeInput& largest = *std::ranges::max_element(
      inputs, {}, [](const MergeInput& input) { return input.definition().plan.run_count(); });
  std::vector<const SweepDefinition*> all;
  for (const MergeInput& input : inputs) {
    std::ranges::copy(input.contents.definitions(), std::back_inserter(all));
  }
  SweepDefinition common = with_cases_of(largest.definition(), all);
  common.plan.extended_cases = extended_in_any(all);
  common.plan.shard = {};
  for (const MergeInput& input : inputs) {
    for (const SweepDefinition* definition : input.contents.definitions()) {
      if (const std::string why = why_not_contained(*definition, common); !why.empty()) {
        throw InputError(fmt::format("{} (there) holds a different experiment from {} (here): {}",
                                     input.name, largest.name, why));
      }
    }
    const Origin& origin = input.definition().plan.origin;
    if (origin.build() != common.plan.origin.build() && !allow_different_build) {
      throw InputError(
          fmt::format("{} comes from a different build, {}, than {}, {}. To merge "
                      "them all the same, add --allow-different-build",
                      input.name, origin.build(), largest.name, common.plan.origin.build()));
    }
    add_builds(common.plan.origin, origin);
  }
  return common;
}

/// Those with artifacts come first, so that their copy of a run is the one that counts.
std::vector<std::shared_ptr<Source>> sources_of(const std::vector<MergeInput>& inputs) {
  std::vector<std::shared_ptr<Source>> sources;
  for (const MergeInput& input : inputs) {
    std::ranges::copy(input.contents.sources(), std::back_inserter(sources));
  }
  std::stable_partition(sources.begin(), sources.end(),
                        [](const auto& one) { return one->has_artifacts(); });
  return sources;
}

/// One bad shard must not keep a user from the runs of the others. Why each one is left out goes to
/// `left_out`. Throws InputError if none remains.
std::vector<MergeInput> open_inputs(const std::vector<std::string>& names,
                                    std::vector<std::string>& left_out) {
  std::vector<MergeInput> inputs;
  for (const std::string& name : names) {
    const Output input(name);
    try {
      inputs.push_back({input.name(), input.open_results()});
    } catch (const UnreadableResults& error) {
      left_out.emplace_back(error.what());
    }
  }
  if (!inputs.empty()) return inputs;
  throw InputError(fmt::format("there are no results to merge\n  {}", fmt::join(left_out, "\n  ")));
}

std::optional<Merged> try_merge(const std::vector<std::string>& names, const Output& output,
                                bool allow_different_build) {
  std::vector<std::string> left_out;
  std::vector<MergeInput> inputs = open_inputs(names, left_out);
  const OutputContents own = output.open();
  if (!own.definitions().empty()) inputs.push_back({output.name(), own});

  Merged merged{{common_definition(inputs, allow_different_build), sources_of(inputs)}, left_out};
  const Results& results = merged.results;
  if (results.foreign_runs() > 0 || (own.definitions().empty() && !own.parts->empty())) {
    throw InputError("some of the parts beside these files belong to a different experiment");
  }
  require_nothing_replaced(output, own, results.plan());
  output.require_writable();
  const ArtifactSupply supply = [&](std::size_t run) -> std::optional<std::vector<Artifact>> {
    std::vector<Artifact> artifacts = results.artifacts(run);
    if (!artifacts.empty() || results.source(run).has_artifacts()) return artifacts;
    merged.lacks_artifacts = true;
    return std::nullopt;
  };
  if (!output.finish(results, own, supply, {})) return std::nullopt;
  return merged;
}

}  // namespace

Merged merge_results(const std::vector<std::string>& inputs, const std::string& output,
                     bool allow_different_build) {
  constexpr int max_attempts = 5;
  const Output target(output);
  try {
    for (int attempt = 0; attempt < max_attempts; ++attempt) {
      auto merged =
          retry_if_stale([&] { return try_merge(inputs, target, allow_different_build); });
      if (merged) return std::move(*merged);
    }
    throw std::runtime_error("another process keeps replacing it");
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("{}: cannot be written: {}. No finished run is lost", output, error.what()));
  }
}

}  // namespace evoterra::detail
