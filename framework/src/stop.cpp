#include "evoterra/framework/stop.hpp"

#include <algorithm>

#include "evoterra/framework/settings.hpp"

namespace evoterra {

std::string_view Stop::reason(const Progress& progress) const {
  constexpr std::int64_t stalled_after = 1000;
  if (progress.generation < 0) return {};
  if (fitness && progress.record <= *fitness) return "fitness";
  if (!progress.finished.empty()) return progress.finished;
  if (generations && progress.generation >= *generations) return "generations";
  if (evaluations && progress.evaluations >= *evaluations) return "evaluations";
  if (stagnation && progress.generation - progress.improved_in >= *stagnation) return "stagnation";
  if (seconds && progress.seconds >= *seconds) return "seconds";
  const bool would_end = generations || stagnation || seconds;
  if (!would_end && progress.generation - progress.evaluated_in >= stalled_after) return "stalled";
  return {};
}

double Stop::share_spent(const Progress& progress) const {
  const auto share = [](std::int64_t spent, std::optional<std::int64_t> limit) {
    return limit > 0 ? static_cast<double>(spent) / static_cast<double>(*limit) : 0;
  };
  return std::clamp(
      std::max(share(progress.generation, generations), share(progress.evaluations, evaluations)),
      0.0, 1.0);
}

void Stop::declare(Settings& settings) {
  settings.add("generations", generations, between(0, 1e9),
               "The last generation; the first population is generation 0");
  settings.add("fitness", fitness, "A fitness that is good enough");
  settings.add("evaluations", evaluations, at_least(1),
               "Scores asked for, on all islands together");
  settings.add("stagnation", stagnation, between(1, 1e9), "Generations without a better fitness");
  settings.add("seconds", seconds, above(0), "Time spent on the run; such runs do not repeat");
}

}  // namespace evoterra
