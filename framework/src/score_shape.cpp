#include "evoterra/framework/score_shape.hpp"

#include "scope.hpp"

namespace evoterra {

std::optional<ScoreShape> score_shape(const Settings& settings) {
  return settings.scope().document.score_shape;
}

void detail::introduce_problem(Settings& settings, std::optional<ScoreShape> shape,
                               std::string_view other_genome) {
  settings.scope().document.score_shape = shape;
  settings.scope().document.other_genome = other_genome;
}

}  // namespace evoterra
