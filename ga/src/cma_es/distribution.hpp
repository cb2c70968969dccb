#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "cma_es/triangle.hpp"

namespace evoterra::ga {

/// A sample's offset from the mean, in units of the step size and of each gene's range.
struct Offset {
  std::span<double> values;
  bool foreign = false;  ///< Of a migrant or a seed genome, which the distribution did not draw.
};

struct Adaptation {
  double widest;  ///< No gene's standard deviation grows beyond it.
  /// Whether the covariance also shrinks along the worse half of the samples.
  bool is_active = true;
  /// The factor is renewed after `patience` / (n (c₁ + c_μ)) generations.
  double patience = 0.1;
};

/// The step size and the covariance of CMA-ES. The covariance's Cholesky factor serves as its
/// square root (Krause, Arbonès and Igel, CMA-ES with Optimal Covariance Update and Storage
/// Complexity).
class Distribution {
 public:
  Distribution() = default;
  /// A `diagonal` one holds no covariances between genes (Ros and Hansen, A Simple Modification in
  /// CMA-ES Achieving Linear Time and Space Complexity).
  Distribution(std::size_t length, double sigma, bool diagonal = false);

  static auto fields(auto& self) {
    return std::tie(self.sigma_, self.age_, self.path_, self.sigma_path_, self.covariance_,
                    self.factor_);
  }

  double sigma() const { return sigma_; }
  void set_sigma(double sigma) { sigma_ = sigma; }

  /// Turns standard normal deviates into the offsets of samples, one after the other.
  void shape(std::span<double> deviates) const;

  /// Learns from a generation, best first, and returns the offset of the next mean.
  std::vector<double> adapt(std::span<const Offset> ranked, const Adaptation& adaptation);

  /// Whether it has shrunk, grown or flattened beyond what doubles can follow.
  bool is_degenerate() const;

  double deviation(std::size_t gene) const;

  /// Multiplies each gene's standard deviation, and keeps the correlations.
  void stretch(std::span<const double> factors);

  /// Mahalanobis's distance, squared.
  double squared_distance(std::span<const double> offset) const;

 private:
  std::size_t length() const { return path_.size(); }
  bool is_diagonal() const { return length() > 1 && covariance_.size() == length(); }
  double variance(std::size_t gene) const;
  std::array<double, 2> variance_range() const;  ///< NaN if any is.
  std::vector<double> whitened(std::vector<double> offset) const;
  std::vector<double> squared_distances(std::span<const double* const> offsets) const;
  void update_covariance(double kept, std::span<const double> weights,
                         std::span<const double* const> offsets);
  void scale_covariance(std::span<const double> factors);
  void narrow_to(double widest);
  void factorise();

  double sigma_ = 0;
  double age_ = 0;  ///< Generations learnt from.
  std::vector<double> path_, sigma_path_;
  triangle::Matrix covariance_, factor_;  ///< Or their diagonals alone.
};

}  // namespace evoterra::ga
