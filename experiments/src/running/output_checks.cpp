#include "running/output_checks.hpp"

#include <fmt/core.h>

#include "evoterra/io/error.hpp"
#include "storage/differences.hpp"
#include "storage/plan_file.hpp"

namespace evoterra::detail {
namespace {

[[noreturn]] void refuse_output(const Output& output, std::string_view what) {
  throw InputError(fmt::format("{}: {}\n  Choose another -o; or, to start afresh, delete {} and {}",
                               output.name(), what, output.name(), output.folder().string()));
}

}  // namespace

void require_same_experiment(const Output& output, const OutputContents& contents,
                             const SweepDefinition& next) {
  for (const SweepDefinition* old : contents.definitions()) {
    if (const std::string why = why_not_contained(*old, next); !why.empty()) {
      const bool names_stop = why.find("stop.") != std::string::npos;
      refuse_output(output, fmt::format("holds a different experiment: {}. A sweep can only grow, "
                                        "by more repeats or more cases.{}",
                                        why,
                                        names_stop ? " With --extend, the rules of stop may be "
                                                     "raised or removed, but not lowered or added."
                                                   : ""));
    }
    const Shard shard = old->plan.shard;
    if (shard.count == next.plan.shard.count && shard != next.plan.shard) {
      refuse_output(output,
                    fmt::format("holds shard {}/{}, and each shard needs a file of its own.",
                                shard.index, shard.count));
    }
  }
}

void require_planned_experiment(const Output& output, const SweepDefinition& own) {
  std::optional<OpenFile> file = OpenFile::open(output.plan_path());
  const std::optional<SweepDefinition> planned = file ? read_plan(std::move(*file)) : std::nullopt;
  if (!planned) return;
  std::string why = why_not_contained(*planned, own);
  if (why.empty() &&
      (planned->plan.case_ids != own.plan.case_ids || planned->plan.repeats != own.plan.repeats)) {
    why = "the experiment file lists other runs";
  }
  if (why.empty()) return;
  throw InputError(fmt::format(
      "{}: the first rank has read another experiment than this one: {}. Every rank must see the "
      "same files, and they must not change during the sweep",
      output.name(), why));
}

void require_no_foreign_runs(const Output& output, const Results& results) {
  if (results.foreign_runs() == 0) return;
  refuse_output(output,
                fmt::format("holds {} runs of a different experiment.", results.foreign_runs()));
}

void require_same_build(const Output& output, const OutputContents& contents, const Origin& next) {
  const std::vector<const SweepDefinition*> definitions = contents.definitions();
  if (definitions.empty() || definitions.front()->plan.origin.build() == next.build()) return;
  throw InputError(
      fmt::format("{}: was begun by a different build, {}; this is {}. To go on all the same, add "
                  "--allow-different-build",
                  output.name(), definitions.front()->plan.origin.build(), next.build()));
}

}  // namespace evoterra::detail
