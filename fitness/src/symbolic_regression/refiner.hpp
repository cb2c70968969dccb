#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "evoterra/gp/detail/constant_fitter.hpp"
#include "evoterra/gp/detail/intervals.hpp"
#include "symbolic_regression/sample.hpp"

namespace evoterra::fitness {

struct RefinerSettings {
  int fit_constants = 0;
  bool simplify = false;
  bool reject_poles = false;
  bool linear_scaling = true;
};

/// Simplifies programs, fits their constants to some rows of a table, and scores them there.
class Refiner {
 public:
  /// `ranges` holds the values that each input can have.
  Refiner(const gp::Space& space, const csv::Table& table, std::span<const std::size_t> rows,
          Precision precision, std::vector<gp::detail::Interval> ranges, RefinerSettings settings);

  struct Refined {
    gp::Program program;
    Score score;              ///< As Sample::fit gives it, but errors of mere rounding go by size.
    std::int64_t passes = 0;  ///< How often the fit ran the program on the rows.
  };

  /// A few steps, as for each offspring.
  Refined refined(const gp::Program& program, bool with_errors) const;

  /// As many as it takes. A constant that differs from a round number only by rounding becomes
  /// that.
  Refined polished(const gp::Program& program) const;

  const Sample& sample() const { return sample_; }

  /// The mean squared error that rounding alone may leave.
  double rounding_error() const { return rounding_error_; }

 private:
  using Effort = gp::detail::ConstantFitter::Effort;

  gp::detail::Bounds bounds_of(const gp::Program& program) const;
  bool is_rejected(const gp::Program& program, const gp::detail::Bounds& bounds) const;
  Refined unfitted(const gp::Program& program, bool with_errors) const;
  std::optional<Refined> fitted(const gp::Program& program, const Effort& effort) const;
  Score with_ties(Score score, const gp::Program& program) const;
  Score score_of(const gp::Program& program, bool with_errors) const;
  void round_constants(Refined& exact) const;

  RefinerSettings settings_;
  gp::Limits limits_;
  gp::detail::Operations operations_;
  std::vector<gp::detail::Interval> ranges_;
  Sample sample_;
  std::optional<gp::detail::ConstantFitter> fitter_;
  bool is_float32_;
  double rounding_error_;
};

}  // namespace evoterra::fitness
