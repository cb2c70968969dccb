#include "surface.hpp"

#include "geometry.hpp"

namespace evoterra::world {
namespace {

/// The control points of the curves through each row's knots, as a column. The first and the last
/// knot give only a direction (Levus et al., equations 4 and 5, with a = 0).
terrain::HeightMap curves_through_rows(const terrain::HeightMap& knots) {
  const std::size_t curves = knots.columns() - 3;
  terrain::HeightMap points(3 * curves + 1, knots.rows());
  for (std::size_t row = 0; row < knots.rows(); ++row) {
    for (std::size_t curve = 0; curve < curves; ++curve) {
      const double* four = knots.row(row) + curve;
      points(3 * curve, row) = four[1];
      points(3 * curve + 1, row) = four[1] + (four[2] - four[0]) / 6;
      points(3 * curve + 2, row) = four[2] - (four[3] - four[1]) / 6;
    }
    points(3 * curves, row) = knots(row, curves + 1);
  }
  return points;
}

double weighted(const std::array<double, 4>& weights, const double* values) {
  return (weights[0] * values[0] + weights[1] * values[1]) +
         (weights[2] * values[2] + weights[3] * values[3]);
}

}  // namespace

Surface::Place::Place(int patch_number, double share) : patch(patch_number) {
  const double t = share;
  const double s = 1 - share;
  weights = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
  slopes = {-3 * s * s, 3 * s * (s - 2 * t), 3 * t * (2 * s - t), 3 * t * t};
}

KnotSquare Surface::knots(const Parameters& parameters, int x, int y, int margin) {
  const int curves = parameters.curves_per_chunk_size;
  return {x * curves - margin - 1, y * curves - margin - 1, curves + 2 * margin + 3};
}

Surface::Surface(const Parameters& parameters, const HeightSource& source, const Edits& edits,
                 int x, int y, int margin)
    : curves_(parameters.curves_per_chunk_size),
      margin_(margin),
      patch_size_(parameters.knot_position(1)) {
  const KnotSquare square = knots(parameters, x, y, margin);
  terrain::HeightMap heights = natural_heights(parameters, source, square);
  edits.within(square, [&](int row, int column, double rise) { heights(row, column) += rise; });
  net_ = curves_through_rows(curves_through_rows(heights));
}

Surface::Place Surface::place(int step, int steps) const {
  const int patch = divide_down(step * curves_, steps);
  return {patch, static_cast<double>(step * curves_ - patch * steps) / steps};
}

Surface::Place Surface::place(double distance) const {
  const double patch = std::floor(distance / patch_size_);
  return {static_cast<int>(patch), distance / patch_size_ - patch};
}

Surface::Sample Surface::at(const Place& x, const Place& y) const {
  std::array<double, 4> heights{};
  std::array<double, 4> rises{};
  for (int row = 0; row < 4; ++row) {
    const double* points = net_.row(3 * (y.patch + margin_) + row) + 3 * (x.patch + margin_);
    heights[row] = weighted(x.weights, points);
    rises[row] = weighted(x.slopes, points);
  }
  return {weighted(y.weights, heights.data()), weighted(y.weights, rises.data()) / patch_size_,
          weighted(y.slopes, heights.data()) / patch_size_};
}

terrain::HeightMap Surface::control_points() const {
  const int count = 3 * curves_ + 1;
  terrain::HeightMap points(count, count);
  for (int row = 0; row < count; ++row) {
    std::copy_n(net_.row(3 * margin_ + row) + 3 * margin_, count, points.row(row));
  }
  return points;
}

}  // namespace evoterra::world
