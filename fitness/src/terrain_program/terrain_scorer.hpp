#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "evoterra/fitness/detail/terrain_settings.hpp"
#include "evoterra/gp/detail/key.hpp"
#include "evoterra/gp/evaluator.hpp"
#include "terrain_program/criteria.hpp"
#include "terrain_program/screening.hpp"
#include "terrain_program/views.hpp"

namespace evoterra::fitness {

/// Computes programs' terrains and rates them, on any number of threads.
class TerrainScorer {
 public:
  TerrainScorer(const gp::Primitives& primitives, const TerrainSettings& terrain,
                const Views& views, Criteria criteria, Screening screening);

  /// On the views that steer a run. Each thread remembers its latest ratings. The reference is
  /// valid until its next call.
  const TerrainScore& rate(const gp::Program& program) const;

  /// The same, unless screening turns the program away: then its rating on the coarse grid.
  const TerrainScore& screen(const gp::Program& program) const;

  /// The metrics of the other views, and of the finer grid.
  std::vector<Metric> held_out_metrics(const gp::Program& program) const;

  /// Appends the heights of the first view and returns true, if all are finite.
  bool append_heights(const gp::Program& program, std::vector<double>& cells) const;

  /// The height map of the first view, and what the terms add to it.
  std::vector<Artifact> artifacts(const gp::Program& program) const;

 private:
  /// Of one view: for its whole grid, and for its first row and column alone.
  template <class Real>
  struct Evaluators {
    gp::Evaluator<Real> grid, row, column;
  };
  using AnyEvaluators = std::variant<Evaluators<double>, Evaluators<float>>;

  /// The views that steer a run, at one size.
  struct Sampling {
    TerrainSettings terrain;
    /// A thread's cache of subtrees holds grids of one size, so coarse ones do without.
    bool is_coarse = false;
    std::vector<AnyEvaluators> views;
    gp::detail::Key key = gp::detail::Key::unique();
  };

  Sampling sampling_of(const TerrainSettings& terrain, bool is_coarse) const;
  AnyEvaluators evaluators_on(const terrain::View& view, const RenderOptions& options) const;

  /// The shape of the program's heights, if the terms can make use of it, and else that of a grid.
  gp::Shape shape_to_rate(const gp::Program& program) const;

  const TerrainScore& rate_at(const Sampling& sampling, const gp::Program& program) const;
  TerrainScore rate_on(const Sampling& sampling, const AnyEvaluators& evaluators,
                       const gp::Program& program) const;

  /// Calls `use` with the heights after symmetry and erosion, unless any is not finite.
  template <class Use>
  static bool with_heights(const Sampling& sampling, const AnyEvaluators& evaluators,
                           const gp::Program& program, Use use);

  gp::Primitives primitives_;
  Views views_;
  Criteria criteria_;
  Screening screening_;
  bool rates_lines_;
  Sampling exact_;
  std::optional<Sampling> coarse_;
};

}  // namespace evoterra::fitness
