#include "terrain_program/terrain_scorer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "evoterra/gp/detail/parametric.hpp"
#include "terrain_program/inputs.hpp"

namespace evoterra::fitness {
namespace {

struct RememberedRating {
  gp::detail::Key key;
  TerrainScore rating;
};

/// The one place where this thread may keep the rating with `key`, whichever problem gave it.
RememberedRating& place_of_rating(gp::detail::Key key) {
  thread_local std::vector<RememberedRating> ratings(1U << 13U);
  return ratings[key.first % ratings.size()];
}

void add_held_out(std::vector<Metric>& all, const std::string& prefix, const TerrainScore& rated) {
  all.push_back({prefix + "fitness", rated.score.fitness});
  for (const Metric& metric : rated.metrics) all.push_back({prefix + metric.name, metric.value});
}

/// As `finite_values`, but without the cache of subtrees.
template <class Real>
std::span<const Real> uncached_values(const gp::Evaluator<Real>& evaluator,
                                      const gp::Program& program, std::size_t cells) {
  thread_local terrain::Grid<Real> memory;
  if (memory.size() < cells) memory = terrain::Grid<Real>(1, cells);
  Real* const values = memory.row(0);
  evaluator.evaluate(program, {values, cells});
  Real nan_check = 0;  // In any order, the sum is 0 or NaN.
#pragma omp simd reduction(+ : nan_check)
  for (std::size_t cell = 0; cell < cells; ++cell) nan_check += values[cell] * 0;
  return {values, nan_check == 0 ? cells : 0};
}

}  // namespace

TerrainScorer::TerrainScorer(const gp::Primitives& primitives, const TerrainSettings& terrain,
                             const Views& views, Criteria criteria, Screening screening)
    : primitives_(primitives),
      views_(views),
      criteria_(std::move(criteria)),
      screening_(screening),
      rates_lines_(terrain.is_plain() && criteria_.rate_lines()),
      exact_(sampling_of(terrain, false)) {
  if (!screening.is_on()) return;
  TerrainSettings coarse = terrain;
  coarse.view = with_longer_side(terrain.view, screening.size);
  coarse_ = sampling_of(coarse, true);
}

TerrainScorer::Sampling TerrainScorer::sampling_of(const TerrainSettings& terrain,
                                                   bool is_coarse) const {
  Sampling sampling{terrain, is_coarse};
  for (const terrain::View& view : views_.scored(terrain.view)) {
    sampling.views.push_back(evaluators_on(view, terrain.options));
  }
  return sampling;
}

TerrainScorer::AnyEvaluators TerrainScorer::evaluators_on(const terrain::View& view,
                                                          const RenderOptions& options) const {
  terrain::View column = view;
  column.columns = 1;
  const auto in = [&]<class Real>(Real /*type*/) -> AnyEvaluators {
    return Evaluators<Real>{
        terrain_evaluator<Real>(primitives_, view, {0, view.rows}, options.noise_seed),
        terrain_evaluator<Real>(primitives_, view, {0, 1}, std::nullopt),
        terrain_evaluator<Real>(primitives_, column, {0, view.rows}, std::nullopt)};
  };
  return options.precision == Precision::float32 ? in(float{}) : in(double{});
}

gp::Shape TerrainScorer::shape_to_rate(const gp::Program& program) const {
  if (!rates_lines_) return gp::Shape::grid;
  gp::Shape shape = gp::Shape::scalar;
  for (const gp::Node& node : program) {
    if (node.kind == gp::Node::Kind::input) {
      const gp::Shape own = primitives_.inputs.at(node.symbol).shape;
      shape = shape == gp::Shape::scalar || shape == own ? own : gp::Shape::grid;
    } else if (const auto* function = gp::detail::parametric_of(node, primitives_)) {
      if (function->reads_position) shape = gp::Shape::grid;
    }
    if (shape == gp::Shape::grid) break;
  }
  return shape;
}

template <class Use>
bool TerrainScorer::with_heights(const Sampling& sampling, const AnyEvaluators& evaluators,
                                 const gp::Program& program, Use use) {
  const terrain::View& view = sampling.terrain.view;
  const auto use_values = [&]<class Real>(const Evaluators<Real>& typed) {
    const std::span<const Real> values =
        sampling.is_coarse ? uncached_values(typed.grid, program, view.rows * view.columns)
                           : typed.grid.finite_values(program);
    if (values.empty()) return false;
    if (sampling.terrain.is_plain()) {
      use(terrain::GridSpan<Real>{values.data(), view.rows, view.columns});
      return true;
    }
    terrain::HeightMap heights(view.rows, view.columns);
    std::ranges::copy(values, heights.row(0));
    sampling.terrain.shape(heights);
    if (!all_finite(heights.cells())) return false;
    use(terrain::GridSpan<double>(heights));
    return true;
  };
  return std::visit(use_values, evaluators);
}

TerrainScore TerrainScorer::rate_on(const Sampling& sampling, const AnyEvaluators& evaluators,
                                    const gp::Program& program) const {
  const terrain::View& view = sampling.terrain.view;
  if (const gp::Shape shape = shape_to_rate(program); shape != gp::Shape::grid) {
    const auto rate_line = [&]<class Real>(const Evaluators<Real>& typed) {
      const bool is_column = shape == gp::Shape::column;
      const std::size_t rows = is_column ? view.rows : 1;
      const std::size_t columns = is_column ? 1 : view.columns;
      const std::span<const Real> line =
          uncached_values(is_column ? typed.column : typed.row, program, rows * columns);
      if (line.empty()) return criteria_.worst();
      const evoterra::detail::RepeatedLine<Real> heights{{line.data(), rows, columns},
                                                         is_column ? view.columns : view.rows};
      return criteria_.rate(heights, view.spacing());
    };
    return std::visit(rate_line, evaluators);
  }
  TerrainScore rated;
  const auto rate_heights = [&](auto heights) { rated = criteria_.rate(heights, view.spacing()); };
  if (!with_heights(sampling, evaluators, program, rate_heights)) rated = criteria_.worst();
  return rated;
}

const TerrainScore& TerrainScorer::rate_at(const Sampling& sampling,
                                           const gp::Program& program) const {
  gp::detail::Key key = sampling.key;
  for (const gp::Node& node : program) key = key.then(node);
  RememberedRating& place = place_of_rating(key);
  if (place.key == key) return place.rating;

  if (sampling.views.size() == 1) {
    place = {key, rate_on(sampling, sampling.views[0], program)};
  } else {
    std::vector<TerrainScore> scores;
    scores.reserve(sampling.views.size());
    for (const AnyEvaluators& view : sampling.views) {
      scores.push_back(rate_on(sampling, view, program));
    }
    place = {key, views_.combined(scores)};
  }
  return place.rating;
}

const TerrainScore& TerrainScorer::rate(const gp::Program& program) const {
  return rate_at(exact_, program);
}

const TerrainScore& TerrainScorer::screen(const gp::Program& program) const {
  // One line of the full grid costs less than the whole coarse one.
  if (coarse_ && shape_to_rate(program) == gp::Shape::grid) {
    const TerrainScore& estimate = rate_at(*coarse_, program);
    if (!(estimate.score.fitness <= screening_.exact_up_to)) return estimate;
  }
  return rate(program);
}

std::vector<Metric> TerrainScorer::held_out_metrics(const gp::Program& program) const {
  const TerrainSettings& terrain = exact_.terrain;
  std::vector<Metric> all;
  std::vector<TerrainScore> scores;
  for (const terrain::View& view : views_.unseen(terrain.view)) {
    scores.push_back(rate_on(exact_, evaluators_on(view, terrain.options), program));
  }
  if (!scores.empty()) {
    add_held_out(all, "held_out_", views_.combined(scores));
    const Views by_worst{.combine = Views::Combine::worst};
    all.push_back({"held_out_worst_fitness", by_worst.combined(scores).score.fitness});
  }
  if (const std::optional<terrain::View> fine = views_.finer(terrain.view)) {
    const terrain::HeightMap heights =
        terrain.render(program, primitives_, fine->rows, fine->columns);
    add_held_out(all, "held_out_fine_",
                 all_finite(heights.cells()) ? criteria_.rate<double>(heights, fine->spacing())
                                             : criteria_.worst());
  }
  return all;
}

bool TerrainScorer::append_heights(const gp::Program& program, std::vector<double>& cells) const {
  return with_heights(exact_, exact_.views[0], program, [&](auto heights) {
    cells.insert(cells.end(), heights.cells, heights.cells + heights.size());
  });
}

std::vector<Artifact> TerrainScorer::artifacts(const gp::Program& program) const {
  const terrain::View& view = exact_.terrain.view;
  const terrain::Spacing spacing = view.spacing();
  const terrain::HeightMap map =
      exact_.terrain.render(program, primitives_, view.rows, view.columns);
  std::vector<Artifact> all;
  all.push_back({.name = "heights",
                 .shape = {view.rows, view.columns},
                 .values = {map.cells().begin(), map.cells().end()},
                 .labels = {{"kind", "heights"}, {"title", "Terrain"}},
                 .numbers = {{"cell_size", spacing.x},
                             {"cell_size_y", spacing.y},
                             {"origin_x", view.origin[0]},
                             {"origin_y", view.origin[1]}}});
  with_heights(exact_, exact_.views[0], program,
               [&](auto heights) { criteria_.add_artifacts(all, heights, spacing); });
  return all;
}

}  // namespace evoterra::fitness
