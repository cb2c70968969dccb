// One run whose scores come from an Optimizer. _asked_run.py is the other side.
#include <fmt/core.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <exception>
#include <optional>
#include <thread>

#include "evoterra/experiments/detail/experiment.hpp"
#include "parts.hpp"
#include "problems.hpp"
#include "scores.hpp"
#include "warnings.hpp"

namespace evoterra::python {
namespace {

/// The engine works on a thread of its own. Look at `search` only once `take` has given nothing.
struct SteppedRun {
  SteppedRun(const std::string& text, const std::string& directory, const std::string& origin,
             const std::vector<std::string>& overrides, std::optional<std::size_t> number,
             const std::string& parts, const std::string& state) {
    keep_warnings();
    Registry registry = registry_asking(calls, true);
    add_python_parts(registry, calls, parts);
    experiment = detail::Experiment::parse(text, directory, origin, overrides, std::move(registry));
    const std::size_t count = experiment->run_count();
    if (number ? *number >= count : count > 1) {
      throw InputError(fmt::format(
          "run: an Optimizer is one run, and the experiment has {}; pass a number from 0 to {}",
          count, count - 1));
    }
    const detail::Run run = experiment->run(number.value_or(0));
    read = experiment->read_case(run.case_number);
    search = read.model->search(run.seed, {run.number, run.repeat});
    if (!state.empty()) search->load(state);
    thread = std::jthread([this](const std::stop_token& stop) { work(stop); });
  }

  SteppedRun(const SteppedRun&) = delete;
  SteppedRun& operator=(const SteppedRun&) = delete;

  ~SteppedRun() {
    thread.request_stop();
    calls->close();
  }

  void work(const std::stop_token& stop) {
    try {
      const Team alone;
      while (search->stop_reason().empty()) {
        search->advance(alone, stop);
        calls->end_generation();
      }
    } catch (...) {
      error = std::current_exception();
    }
    calls->close();
  }

  /// The next call; nothing if the engine cannot go on without an answer, or has ended.
  std::optional<CallQueue::Ticket> take() const {
    constexpr std::chrono::milliseconds signal_interval{50};
    while (true) {
      if (std::optional<CallQueue::Ticket> ticket = calls->take({})) return ticket;
      if (const py::gil_scoped_release release; calls->is_at_rest(signal_interval)) return {};
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    }
  }

  const pid_t process = getpid();
  const std::shared_ptr<CallQueue> calls = std::make_shared<CallQueue>();
  std::optional<detail::Experiment> experiment;
  detail::Case read;
  std::unique_ptr<detail::Search> search;
  std::exception_ptr error;
  std::jthread thread;  ///< Last, so that it ends first.
};

/// A fork does not copy the thread, so its child must not wait for it.
struct DeleteUnlessForked {
  void operator()(SteppedRun* run) const {
    if (run->process == getpid()) std::default_delete<SteppedRun>()(run);
  }
};

py::tuple outcome_of(const SteppedRun& run) {
  py::dict tables, metrics;
  if (run.search->progress().generation >= 0) {
    const detail::Outcome outcome = run.search->outcome(true);
    for (const auto& [name, members] : outcome.collections) {
      py::list table;
      for (const detail::Member& member : members) table.append(member_tuple(member));
      tables[py::str(name)] = table;
    }
    for (const Metric& metric : outcome.metrics) metrics[py::str(metric.name)] = metric.value;
  }
  return py::make_tuple(tables, metrics);
}

}  // namespace

void bind_stepped_run(py::module_& core) {
  using Run = const SteppedRun&;
  using Ticket = const CallQueue::Ticket&;
  using Text = const std::string&;
  py::class_<SteppedRun, std::unique_ptr<SteppedRun, DeleteUnlessForked>>(core, "SteppedRun")
      .def(py::init<Text, Text, Text, const std::vector<std::string>&, std::optional<std::size_t>,
                    Text, Text>())
      .def("take", &SteppedRun::take)
      .def("answer",
           [](Run run, Ticket ticket, py::handle answer) { run.calls->answer(ticket, answer); })
      .def("is_in_state", [](Run run, Ticket ticket) { return run.calls->is_in_state(ticket); })
      .def("is_withdrawn", [](Run run, Ticket ticket) { return run.calls->is_withdrawn(ticket); })
      .def("rethrow",
           [](Run run) {
             if (run.error) std::rethrow_exception(run.error);
           })
      .def("settings", [](Run run) { return run.read.settings; })
      .def("generation", [](Run run) { return run.search->progress().generation; })
      .def("evaluations", [](Run run) { return run.search->progress().evaluations; })
      .def("stop_reason", [](Run run) { return run.search->stop_reason(); })
      .def("best", [](Run run) { return member_tuple(run.search->best()); })
      .def("outcome", outcome_of)
      .def("save", [](Run run) { return py::bytes(run.search->save().bytes); });
  core.def("take_warnings", take_warnings);
}

}  // namespace evoterra::python
