#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "evoterra/fitness/render.hpp"
#include "evoterra/fitness/terrain_fitness.hpp"
#include "evoterra/gp/detail/key.hpp"
#include "evoterra/gp/evaluator.hpp"

namespace evoterra::fitness {

/// Computes programs' terrains on one view and rates them, on any number of threads.
class Surveyor {
 public:
  Surveyor(const gp::Primitives& primitives, const terrain::View& view,
           const RenderOptions& options, TerrainFitness fitness);

  /// Each thread remembers its latest ratings. The reference is valid until its next call.
  const Rating& rate(const gp::Program& program) const;

  /// The height map, and what the fitness adds to it.
  std::vector<Artifact> artifacts(const gp::Program& program) const;

 private:
  using AnyEvaluator = std::variant<gp::Evaluator<double>, gp::Evaluator<float>>;

  terrain::View view_;
  TerrainFitness fitness_;
  AnyEvaluator evaluator_;
  gp::detail::Key key_ = gp::detail::Key::unique();
};

}  // namespace evoterra::fitness
