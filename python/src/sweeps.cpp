// Running sweeps, and opening their results. Paths come as bytes, since they need not be UTF-8.
#include <pybind11/stl.h>

#include <nlohmann/json.hpp>

#include "background_sweep.hpp"
#include "evoterra/experiments/detail/merge.hpp"
#include "evoterra/fitness/detail/unused_key.hpp"
#include "evoterra/io/detail/at_place.hpp"
#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/text_reader.hpp"

namespace evoterra::python {
namespace {

namespace py = pybind11;

/// How long Python may go without looking for Ctrl-C.
constexpr std::chrono::milliseconds signal_interval{50};

py::list lenient_texts(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts)
    list.append(py::bytes(text).attr("decode")("utf-8", "replace"));
  return list;
}

std::optional<CallQueue::Ticket> take_ticket(const BackgroundSweep& sweep) {
  // Giving up the GIL for each call would make threads fight over it.
  if (std::optional<CallQueue::Ticket> ticket = sweep.calls().take({})) return ticket;
  const py::gil_scoped_release release;
  return sweep.calls().take(signal_interval);
}

void bind_background_sweep(py::module_& core) {
  py::class_<BackgroundSweep>(core, "Sweep")
      .def(py::init([](std::string text, std::string directory, std::string origin,
                       std::vector<std::string> overrides, std::string output, int threads,
                       const std::string& shard, bool allow_different_build, bool extend,
                       bool has_function, bool in_batches, std::string parts, bool has_callback) {
        return std::make_unique<BackgroundSweep>(
            BackgroundSweep::Order{std::move(text),
                                   std::move(directory),
                                   std::move(origin),
                                   std::move(overrides),
                                   {.output = std::move(output),
                                    .threads = threads,
                                    .shard = detail::Shard::parse(shard),
                                    .allow_different_build = allow_different_build,
                                    .extend = extend},
                                   has_function,
                                   in_batches,
                                   std::move(parts),
                                   has_callback});
      }))
      .def("is_open", [](const BackgroundSweep& sweep) { return sweep.calls().is_open(); })
      .def("take", take_ticket)
      .def("answer", [](const BackgroundSweep& sweep, const CallQueue::Ticket& ticket,
                        py::handle answer) { sweep.calls().answer(ticket, answer); })
      .def("request_stop", &BackgroundSweep::request_stop)
      .def("wait",
           [](const BackgroundSweep& sweep) {
             const py::gil_scoped_release release;
             return sweep.wait(signal_interval);
           })
      .def("take_notes", [](BackgroundSweep& sweep) { return lenient_texts(sweep.take_notes()); })
      .def("progress",
           [](const BackgroundSweep& sweep) {
             const detail::ProgressMeter::Reading reading = sweep.progress();
             return std::pair(reading.share, reading.text);
           })
      .def("rethrow", &BackgroundSweep::rethrow);
}

/// An experiment file as plain JSON, without its comments.
std::string read_experiment(const std::string& path) {
  constexpr std::size_t most_mebibytes = 64;
  const std::string text = detail::read_text(path, most_mebibytes);
  return detail::at_place(path, [&] { return detail::parse_json(text).dump(); });
}

/// How many runs are left, and what is damaged. Unless `copy` is empty, it becomes one file with
/// the runs that have ended.
py::tuple examine_results(const std::string& path, const std::string& copy) {
  std::size_t left = 0;
  std::vector<std::string> damage;
  {
    const py::gil_scoped_release release;
    const detail::Results results(path);
    left = results.tally().left;
    damage = results.damage();
    if (!copy.empty()) detail::merge_results({path}, copy, true);
  }
  return py::make_tuple(left, lenient_texts(damage));
}

}  // namespace

void bind_sweeps(py::module_& core) {
  bind_background_sweep(core);
  core.def("read_experiment", read_experiment);
  core.def("examine_results", examine_results);
  core.def("unused_key_warning", detail::unused_key_warning);
  core.attr("max_unused_keys") = detail::max_unused_keys;
}

}  // namespace evoterra::python
