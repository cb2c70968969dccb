#include "erosion/rivers.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "evoterra/framework/math.hpp"
#include "evoterra/io/detail/hash.hpp"
#include "evoterra/terrain/fractal.hpp"

namespace evoterra::terrain {
namespace {

using drainage::Cell;
using drainage::Direction;
using drainage::EdgeCell;

/// An open edge drains to land that lies this many cells beyond it. Less leaves a moat along the
/// border, and more a rim.
constexpr double base_distance = 5;

/// The fall from one cell to the next in the cut through a rim.
constexpr double least_fall = 1e-5;

/// From 1 to 2, by the cell alone.
double cell_chance(Cell cell) {
  const std::uint64_t bits = evoterra::detail::mix((cell + std::uint64_t{1}) * 0x9e3779b97f4a7c15U);
  return 1 + static_cast<std::uint32_t>(bits) * 0x1p-32;
}

double mean_difference(const HeightMap& heights) {
  double sum = 0;
  std::size_t count = 0;
  const auto add = [&](double difference) {
    if (std::isnan(difference)) return;
    sum += std::abs(difference);
    ++count;
  };
  for (std::size_t row = 0; row < heights.rows(); ++row) {
    for (std::size_t column = 0; column < heights.columns(); ++column) {
      if (row > 0) add(heights(row, column) - heights(row - 1, column));
      if (column > 0) add(heights(row, column) - heights(row, column - 1));
    }
  }
  return count == 0 ? 0 : sum / static_cast<double>(count);
}

/// Bumps of 4 to 16 cells, since finer ones leave parallel gullies. They depend on the size alone.
struct Bumps {
  Bumps(std::size_t rows, std::size_t columns)
      : heights(Fractal{.rows = rows,
                        .columns = columns,
                        .frequency = static_cast<int>(
                            std::clamp<std::size_t>(std::max(rows, columns) / 16, 1, 4096)),
                        .octaves = 3}(0)),
        difference(mean_difference(heights)) {}

  HeightMap heights;
  double difference;
};

/// Evolution erodes thousands of small maps of one size, so each thread keeps their bumps.
std::shared_ptr<const Bumps> bumps_for(std::size_t rows, std::size_t columns) {
  constexpr std::size_t most_kept_cells = std::size_t{513} * 513;
  thread_local std::shared_ptr<const Bumps> kept;
  if (kept && kept->heights.rows() == rows && kept->heights.columns() == columns) return kept;
  auto made = std::make_shared<const Bumps>(rows, columns);
  if (rows * columns <= most_kept_cells) kept = made;
  return made;
}

/// The x in [0, drop] with x + factor * x^n = drop, by Newton's method. It starts where the greater
/// term alone is `drop`, and solves for whichever of x and x^n makes the sum convex.
double remaining_drop(double drop, double factor, double n) {
  if (factor == 0) return drop;
  const double power = n > 1 ? n : 1 / n;
  const double linear = n > 1 ? 1 : factor;
  const double curved = n > 1 ? factor : 1;
  double root = std::min(drop / linear, math::pow(drop / curved, 1 / power));
  for (double change = root; change > 1e-9 * root; root -= change) {
    const double term = curved * math::pow(root, power - 1);
    change = ((linear + term) * root - drop) / (linear + power * term);
  }
  return std::min(drop, n > 1 ? root : math::pow(root, power));
}

}  // namespace

RiverErosion::RiverErosion(const StreamPower& settings, HeightMap heights,
                           std::vector<drainage::RowGeometry> geometry)
    : settings_(settings),
      heights_(std::move(heights)),
      work_(heights_.rows(), heights_.columns()),
      on_edge_(heights_.size()),
      flow_(heights_, std::move(geometry)),
      diffusion_(settings.diffusion, flow_.geometry) {
  for (const EdgeCell& outlet : flow_.edge) on_edge_[outlet.cell] = true;
  if (settings.roughness > 0) roughen();
  if (settings.wander > 0) weigh_diagonals();
  uplift_ = heights_;
  for (double& rise : uplift_.cells()) {
    rise = settings.uplift * std::max(rise, 0.0) + settings.uniform_uplift;
  }
  find_base_levels();
}

// Water is routed before the uplift, or cells beside a fixed edge would change their receivers for
// ever. After a cut there are then no hollows to find, either.
void RiverErosion::step() {
  flow_.point_downhill(heights_, diagonal_weights_);
  if (settings_.edge == StreamPower::Edge::open) point_edge_inwards();
  hollows_.find(heights_, flow_);
  hollows_.drain(flow_);
  flow_.accumulate(work_);
  lift();
  const bool cuts = settings_.hollows == StreamPower::Hollows::cut;
  if (cuts) cut_rims();
  find_stream_power();
  incise();
  smooth();
  // Diffusion dams narrow gorges.
  if (cuts && diffusion_.substeps() > 0) cut_rims();
}

// Land that falls towards an open edge is taken to fall on beyond it, though not as a cliff.
void RiverErosion::find_base_levels() {
  const double steepest =
      settings_.edge == StreamPower::Edge::fixed ? 0 : 3 * mean_difference(heights_);
  const std::span<const double> heights = heights_.cells();
  for (const EdgeCell& outlet : flow_.edge) {
    double slope = 0;
    for (Direction to = 0; to < drainage::nowhere; ++to) {
      if (!outlet.has(to) || outlet.has(drainage::opposite(to))) continue;
      const double rise = heights[flow_.neighbours(outlet.cell, to)] - heights[outlet.cell];
      slope =
          std::max(slope, rise * flow_.geometry[outlet.cell / heights_.columns()].per_distance[to]);
    }
    base_levels_.push_back(heights[outlet.cell] - base_distance * std::min(slope, steepest));
  }
}

// Lowlands get less, and so stay plains.
void RiverErosion::roughen() {
  const auto bumps = bumps_for(heights_.rows(), heights_.columns());
  if (bumps->difference == 0) return;
  const HeightMap& noise = bumps->heights;
  const double amplitude = settings_.roughness * mean_difference(heights_) / bumps->difference;
  for (std::size_t cell = 0; cell < heights_.size(); ++cell) {
    if (on_edge_[cell] && settings_.edge == StreamPower::Edge::fixed) continue;
    double& height = heights_.cells()[cell];
    height += amplitude * (noise.cells()[cell] - 0.5) * (0.25 + 1.5 * height);
  }
}

// After Fairfield and Leymarie, Drainage networks from grid digital elevation models: a diagonal
// counts as 1 to 2 cells long, by chance.
void RiverErosion::weigh_diagonals() {
  diagonal_weights_.resize(heights_.size());
  for (Cell cell = 0; cell < heights_.size(); ++cell) {
    const double weight = std::sqrt(2.0) / cell_chance(cell);
    diagonal_weights_[cell] = static_cast<float>(1 + settings_.wander * (weight - 1));
  }
}

void RiverErosion::hold_fixed_edge() {
  if (settings_.edge != StreamPower::Edge::fixed) return;
  for (std::size_t index = 0; index < flow_.edge.size(); ++index) {
    heights_.cells()[flow_.edge[index].cell] = base_levels_[index];
  }
}

void RiverErosion::lift() {
  double* const heights = heights_.row(0);
  const double* const uplift = uplift_.row(0);
  const std::size_t size = heights_.size();
#pragma omp simd
  for (std::size_t cell = 0; cell < size; ++cell) heights[cell] += uplift[cell];
  hold_fixed_edge();
}

void RiverErosion::smooth() {
  for (std::size_t substep = 0; substep < diffusion_.substeps(); ++substep) {
    diffusion_(heights_, work_);
    std::swap(heights_, work_);
    hold_fixed_edge();
  }
}

// No edge cell drains to another, or rivers would run straight along the border.
void RiverErosion::point_edge_inwards() {
  const std::span<const double> heights = heights_.cells();
  for (const EdgeCell& outlet : flow_.edge) {
    const auto& per_distance = flow_.geometry[outlet.cell / heights_.columns()].per_distance;
    double steepest = 0;
    for (Direction to = 0; to < drainage::nowhere; ++to) {
      const Cell other = flow_.neighbours(outlet.cell, to);
      if (!outlet.has(to) || on_edge_[other]) continue;
      const double slope = (heights[outlet.cell] - heights[other]) * per_distance[to];
      if (slope <= steepest) continue;
      steepest = slope;
      flow_.directions[outlet.cell] = to;
    }
  }
}

void RiverErosion::cut_rims() {
  double* const heights = heights_.row(0);
  for (const Cell cell : flow_.downstream_order()) {
    double& below = heights[flow_.receiver(cell)];
    below = std::min(below, heights[cell] - least_fall);
  }
  hold_fixed_edge();
}

void RiverErosion::find_stream_power() {
  double* const power = work_.row(0);
  const std::size_t size = work_.size();
  const double erodibility = settings_.erodibility;
  if (settings_.area_exponent == 0.5) {
#pragma omp simd
    for (std::size_t cell = 0; cell < size; ++cell)
      power[cell] = erodibility * std::sqrt(power[cell]);
  } else {
    for (std::size_t cell = 0; cell < size; ++cell) {
      power[cell] = erodibility * math::pow(power[cell], settings_.area_exponent);
    }
  }
}

// A river erodes by the slope that it has at the end of the step, and never deposits.
inline double RiverErosion::lowered(double height, double receiver, double power,
                                    double per_distance) const {
  const double drop = height - receiver;
  const double n = settings_.slope_exponent;
  if (n == 1) return std::min(height, receiver + drop / (1 + power * per_distance));
  if (drop <= 0) return height;
  return receiver + remaining_drop(drop, power * math::pow(per_distance, n), n);
}

void RiverErosion::incise() {
  double* const heights = heights_.row(0);
  const double* const power = work_.row(0);
  for (std::size_t index = 0; index < flow_.edge.size(); ++index) {
    const Cell cell = flow_.edge[index].cell;
    if (flow_.directions[cell] != drainage::nowhere) continue;
    heights[cell] = lowered(heights[cell], base_levels_[index], power[cell], 1 / base_distance);
  }
  const auto columns = static_cast<Cell>(heights_.columns());
  const std::span<const Cell> order = flow_.downstream_order();
  const auto incise_all = [&](auto geometry_of) {
    for (std::size_t place = order.size(); place-- > 0;) {
      const Cell cell = order[place];
      const Direction to = flow_.directions[cell];
      heights[cell] = lowered(heights[cell], heights[flow_.neighbours(cell, to)], power[cell],
                              geometry_of(cell)->per_distance[to]);
    }
  };
  // Only a map in degrees needs the division that finds a cell's row.
  const drainage::RowGeometry* const rows = flow_.geometry.data();
  const auto like_first = [&](const auto& row) { return row.per_distance == rows->per_distance; };
  if (std::ranges::all_of(flow_.geometry, like_first)) {
    incise_all([&](Cell /*cell*/) { return rows; });
  } else {
    incise_all([&](Cell cell) { return rows + cell / columns; });
  }
}

}  // namespace evoterra::terrain
