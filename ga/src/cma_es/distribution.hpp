#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "cma_es/triangle.hpp"
#include "evoterra/framework/random.hpp"

namespace evoterra::ga {

/// A sample's offset from the mean, in units of the step size and of each gene's range.
struct Offset {
  std::vector<double> values;
  bool foreign = false;  ///< Of a migrant or a seed genome, which the distribution did not draw.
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
  std::vector<double> draw(Random& random) const;

  /// Learns from a generation, best first, and returns the offset of the next mean. No gene's
  /// standard deviation grows beyond `widest`.
  std::vector<double> adapt(std::vector<Offset> ranked, double widest);

  /// Whether it has shrunk, grown or flattened beyond what doubles can follow.
  bool is_degenerate() const;

  double deviation(std::size_t gene) const;

  /// Multiplies each gene's standard deviation, and keeps the correlations.
  void stretch(std::span<const double> factors);

  /// Mahalanobis's distance, squared.
  double squared_distance(std::vector<double> offset) const;

 private:
  std::size_t length() const { return path_.size(); }
  bool is_diagonal() const { return length() > 1 && covariance_.size() == length(); }
  double variance(std::size_t gene) const;
  std::vector<double> whitened(std::vector<double> offset) const;
  void add_to_covariance(double weight, std::span<const double> offset);
  void scale_covariance(std::span<const double> factors);
  void narrow_to(double widest);
  void factorise();

  double sigma_ = 0;
  double age_ = 0;  ///< Generations learnt from.
  std::vector<double> path_, sigma_path_;
  triangle::Matrix covariance_, factor_;  ///< Or their diagonals alone.
};

}  // namespace evoterra::ga
