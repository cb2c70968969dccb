#include "evoterra/framework/detail/directions.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "evoterra/framework/math.hpp"
#include "evoterra/framework/random.hpp"

namespace evoterra::detail {
namespace {

using Weights = std::vector<double>;

/// The most parts into which the whole can be cut, for at most `most` ways to share them out.
std::size_t lattice_parts(std::size_t objectives, std::size_t most) {
  std::size_t parts = 0;
  for (std::size_t size = objectives; objectives > 1 && size <= most;) {
    ++parts;
    size = size * (parts + objectives) / (parts + 1);
  }
  return parts;
}

Weights as_direction(Weights weights) {
  for (double& weight : weights) weight = std::max(0.0, weight);
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= sum;
  return weights;
}

/// Some weights are 0, as most of a lattice's are, so that the front's edges get their share.
Weights random_direction(std::size_t objectives, Random& random) {
  Weights weights(objectives);
  for (double& weight : weights) weight = -math::log(1 - random.uniform());
  const double cut = 0.2 * std::ranges::max(weights);
  for (double& weight : weights) weight -= cut;
  return as_direction(std::move(weights));
}

double squared_gap(const Weights& a, const Weights& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/// Moves each direction away from the others by `step` times their weighted mean offset, in which
/// the nearest count most. That lowers their Riesz energy (Blank et al., Generating Well-Spaced
/// Points on a Unit Simplex for Evolutionary Many-Objective Optimization).
std::vector<Weights> repelled(const std::vector<Weights>& directions, double step) {
  std::vector<Weights> moved;
  std::vector<double> gaps(directions.size());
  for (const Weights& own : directions) {
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      const double gap = squared_gap(own, directions[i]);
      gaps[i] = gap > 0 ? gap : 4;  // Farther than any other.
    }
    const double nearest = std::ranges::min(gaps);
    Weights push(own.size());
    double total = 0;
    for (std::size_t i = 0; i < gaps.size(); ++i) {
      if (gaps[i] > 3 * nearest) continue;
      double force = nearest / gaps[i];
      for (int squarings = 0; squarings < 3; ++squarings) force *= force;
      total += force;
      for (std::size_t j = 0; j < own.size(); ++j) push[j] += force * (own[j] - directions[i][j]);
    }
    for (std::size_t j = 0; j < own.size(); ++j) push[j] = own[j] + step * push[j] / total;
    moved.push_back(as_direction(std::move(push)));
  }
  return moved;
}

}  // namespace

std::vector<Weights> direction_lattice(std::size_t objectives, std::size_t most) {
  const std::size_t parts = lattice_parts(objectives, most);
  if (parts == 0) return {Weights(objectives, 1 / static_cast<double>(objectives))};
  std::vector<Weights> lattice;
  std::vector<std::size_t> shares(objectives);
  shares[0] = parts;
  while (true) {
    Weights& weights = lattice.emplace_back(shares.begin(), shares.end());
    for (double& weight : weights) weight /= static_cast<double>(parts);
    if (shares.back() == parts) return lattice;
    // The first share that has any passes one part on, and the rest back to the start.
    const auto first = std::ranges::find_if(shares, [](std::size_t share) { return share > 0; });
    ++first[1];
    shares[0] = std::exchange(*first, 0) - 1;
  }
}

std::vector<Weights> spread_directions(std::size_t objectives, std::size_t count) {
  std::vector<Weights> directions = direction_lattice(objectives, count);
  if (directions.size() == count) return directions;
  Random random(0, "directions");
  std::vector<Weights> candidates(20 * (count - directions.size()));
  for (Weights& candidate : candidates) candidate = random_direction(objectives, random);

  std::vector<double> gaps(candidates.size(), std::numeric_limits<double>::infinity());
  for (std::size_t measured = 0; directions.size() < count;) {
    for (; measured < directions.size(); ++measured) {
      for (std::size_t i = 0; i < gaps.size(); ++i) {
        gaps[i] = std::min(gaps[i], squared_gap(candidates[i], directions[measured]));
      }
    }
    directions.push_back(candidates[std::ranges::max_element(gaps) - gaps.begin()]);
  }
  constexpr int rounds = 30;
  for (int left = rounds; left > 0; --left) directions = repelled(directions, 0.5 * left / rounds);
  return directions;
}

}  // namespace evoterra::detail
