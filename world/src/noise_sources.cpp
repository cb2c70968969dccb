#include "noise_sources.hpp"

#include <numbers>

#include "evoterra/framework/random.hpp"
#include "evoterra/framework/registry.hpp"
#include "evoterra/terrain/noise.hpp"
#include "evoterra/world/height_source.hpp"
#include "geometry.hpp"

namespace evoterra::world {
namespace {

/// What the lattice point `corner` adds at `offset` from it.
double simplex_corner(Point corner, Point offset, std::uint32_t seed) {
  const double nearness = 0.5 - dot(offset, offset);
  if (nearness <= 0) return 0;
  const auto bits = [](double whole) { return static_cast<std::uint32_t>(std::int64_t(whole)); };
  const std::uint64_t place = std::uint64_t{bits(corner.x)} << 32U | bits(corner.y);
  const std::uint64_t hash = evoterra::detail::combine(seed, place);
  // Eight directions, 22.5 degrees off the axes.
  Point gradient{0.9238795325112867, 0.3826834323650898};
  if ((hash & 1U) != 0) gradient = {gradient.y, gradient.x};
  if ((hash & 2U) != 0) gradient.x = -gradient.x;
  if ((hash & 4U) != 0) gradient.y = -gradient.y;
  return nearness * nearness * nearness * nearness * dot(gradient, offset);
}

/// A sum of octaves, each twice as fine as the one before.
struct NoiseSource {
  double (*noise)(double x, double y, std::uint32_t seed);
  int octaves = 7;
  double persistence = 0.5;
  bool plains = true;
  HeightContext world;
  std::uint32_t seed = 0;
  Point origin;  ///< Where the world's origin lies in the noise.

  void declare(Settings& settings, const HeightContext& context) {
    settings.add("octaves", octaves, between(1, 12), "The layers of noise");
    settings.add("persistence", persistence, between(0, 1),
                 "An octave's height over that of the one before");
    settings.add("plains", plains, "Whether low ground is smoothed into plains");
    world = context;
    seed = static_cast<std::uint32_t>(Random(context.seed, "world noise").bits());
    if (!plains) return;
    // The first city then has room, whatever the seed.
    for (const Point near : {Point{0.2, 0}, Point{0, 0.2}, Point{-0.2, 0}, Point{0, -0.2}}) {
      if (noise(near.x, near.y, seed) < noise(origin.x, origin.y, seed)) origin = near;
    }
  }

  /// The height as a share of the greatest.
  double share(Point point) const {
    const double first = noise(point.x, point.y, seed);
    double finer = 0;
    double weight = 1;
    double weights = 1;
    for (int octave = 1; octave < octaves; ++octave) {
      point = point * 2 + Point{0.37, 0.61};  // The shift keeps the lattices' zeros apart.
      weight *= persistence;
      weights += weight;
      finer += weight * noise(point.x, point.y, seed + octave);
    }
    if (!plains) return (first + finer) / weights;
    const double rise = std::clamp(first / 0.8, 0.0, 1.0);
    const double mountain = rise * rise * (3 - 2 * rise);
    return (0.06 + 0.94 * mountain) * (0.55 * first + 0.9 * finer / weights) + 0.05 * first;
  }

  terrain::HeightMap operator()(std::span<const double> xs, std::span<const double> ys) const {
    terrain::HeightMap heights(ys.size(), xs.size());
    const double step = world.noise_step_divisor;
    for (std::size_t row = 0; row < ys.size(); ++row) {
      for (std::size_t column = 0; column < xs.size(); ++column) {
        heights(row, column) =
            world.max_height * share(origin + Point{xs[column] / step, ys[row] / step});
      }
    }
    return heights;
  }
};

}  // namespace

double simplex_noise(double x, double y, std::uint32_t seed) {
  constexpr double skew = (std::numbers::sqrt3 - 1) / 2;
  constexpr double unskew = (3 - std::numbers::sqrt3) / 6;
  constexpr double to_unit_range = 99;
  const auto plain = [](Point skewed) {
    return skewed - Point{1, 1} * ((skewed.x + skewed.y) * unskew);
  };
  const Point cell{std::floor(x + (x + y) * skew), std::floor(y + (x + y) * skew)};
  const Point offset = Point{x, y} - plain(cell);
  double sum = 0;
  for (const Point step : {Point{}, offset.x > offset.y ? Point{1, 0} : Point{0, 1}, Point{1, 1}}) {
    sum += simplex_corner(cell + step, offset - plain(step), seed);
  }
  return to_unit_range * sum;
}

void add_noise_sources(Registry& registry) {
  registry.add(height_role, "perlin", "Octaves of Perlin noise", NoiseSource{terrain::noise});
  registry.add(height_role, "simplex", "Octaves of simplex noise", NoiseSource{simplex_noise});
}

}  // namespace evoterra::world
