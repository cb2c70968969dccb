#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evoterra::detail {

/// The directions of a population, as rays of length 1 from the origin.
class Rays {
 public:
  Rays() = default;
  Rays(std::size_t objectives, std::size_t count);

  static auto fields(auto& self) { return std::tie(self.count_, self.components_); }

  std::size_t size() const { return count_; }
  std::size_t objectives() const { return count_ == 0 ? 0 : components_.size() / count_; }
  double component(std::size_t ray, std::size_t axis) const {
    return components_[axis * count_ + ray];
  }

  /// The ray that passes closest to `point`.
  std::size_t nearest(std::span<const double> point) const;

  /// For each ray in turn, the `count` at the smallest angles to it, from itself on.
  std::vector<std::size_t> neighborhoods(std::size_t count) const;

  struct Projection {
    double along = 0;   ///< From the origin to the point's foot on the ray.
    double across = 0;  ///< From there to the point.
  };
  Projection project(std::span<const double> point, std::size_t ray) const;

 private:
  std::vector<double> along_all(std::span<const double> point) const;

  std::size_t count_ = 0;
  std::vector<double> components_;  ///< Axis after axis, so that a loop over the rays vectorises.
};

}  // namespace evoterra::detail
