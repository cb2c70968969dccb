// Reads and runs one case of an experiment, as the runner does.
#pragma once

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>

#include "evoterra/framework/detail/case.hpp"
#include "evoterra/framework/detail/reading.hpp"

namespace cases {

using namespace evoterra;

inline std::shared_ptr<const detail::Model> read(const Registry& registry,
                                                 const std::string& json) {
  std::shared_ptr<const detail::Model> model;
  detail::read_settings(nlohmann::ordered_json::parse(json), registry, ".",
                        [&](Settings& settings) { model = detail::declare_case(settings); });
  return model;
}

inline detail::Outcome finish(detail::Search& search, int threads = 1) {
  Team::lead(threads, [&](const Team& team) {
    while (search.stop_reason().empty()) search.advance(team, {});
  });
  return search.outcome(true);
}

inline detail::Outcome run(const Registry& registry, const std::string& json) {
  return finish(*read(registry, json)->search(1));
}

inline double metric(const detail::Outcome& outcome, const std::string& name) {
  const auto found = std::ranges::find(outcome.metrics, name, &Metric::name);
  if (found == outcome.metrics.end()) throw std::out_of_range("no metric " + name);
  return found->value;
}

}  // namespace cases
