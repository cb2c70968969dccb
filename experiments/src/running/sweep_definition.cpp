#include "running/sweep_definition.hpp"

#include <sys/utsname.h>

#include <fstream>

#include "evoterra/experiments/detail/build.hpp"
#include "evoterra/io/error.hpp"
#include "storage/differences.hpp"
#include "storage/frames.hpp"
#include "storage/hdf5/layout.hpp"

namespace evoterra::detail {
namespace {

std::string processor_name() {
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  utsname machine{};
  uname(&machine);
  return machine.machine;
}

std::vector<SweptValue> stored_values(const Experiment& experiment, std::size_t case_number) {
  std::vector<SweptValue> values = experiment.swept_values(case_number);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const bool numeric = experiment.swept_keys()[i].numeric;
    values[i] = numeric ? numeric_value(values[i].number) : SweptValue{values[i].text};
  }
  return values;
}

}  // namespace

SweepDefinition definition_of(const Experiment& experiment, Shard shard,
                              const std::stop_token& stop) {
  const Build build = this_build();
  SweepPlan plan{.name = experiment.name(),
                 .experiment = experiment.text(),
                 .directory = experiment.directory(),
                 .origin = {std::string(build.version), std::string(build.commit),
                            std::string(build.compiler), processor_name()},
                 .seed = experiment.seed(),
                 .repeats = experiment.repeats(),
                 .record = experiment.record(),
                 .shard = shard,
                 .swept_keys = experiment.swept_keys()};
  for (std::size_t number = 0; number < experiment.case_count(); ++number) {
    plan.case_ids.push_back(id_number(experiment.run(number * plan.repeats).id));
  }
  const auto case_row = [experiment, stop](std::size_t number) {
    if (stop.stop_requested()) throw Interrupted();
    Case read = experiment.read_case(number);
    CaseRow row{.settings = std::move(read.settings),
                .identity = std::move(read.identity),
                .values = stored_values(experiment, number),
                .maximize = read.model->maximizes()};
    for (const HashedFile& file : read.files) {
      row.inputs[file.key] = file.hash;
      if (!file.as_read.empty()) row.inputs[as_read_key(file.key)] = file.as_read;
    }
    return row;
  };
  return {std::move(plan), case_row};
}

bool is_same_sweep(const SweepDefinition& stored, const SweepPlan& plan,
                   const Experiment& experiment) {
  const auto shape = [](const SweepPlan& of) {
    return bytes_of(std::tie(of.name, of.repeats, of.record, of.shard, of.swept_keys, of.case_ids));
  };
  if (shape(stored.plan) != shape(plan)) return false;
  for (std::size_t number = 0; number < plan.case_count(); ++number) {
    if (!stored.plan.stores_case(number)) {
      if (plan.owns_case(number)) return false;
    } else if (bytes_of(stored.case_row(number).values) !=
               bytes_of(stored_values(experiment, number))) {
      return false;
    }
  }
  return true;
}

}  // namespace evoterra::detail
