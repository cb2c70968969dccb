#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "evoterra/framework/detail/search.hpp"
#include "symbolic_regression/data_set.hpp"
#include "symbolic_regression/refiner.hpp"

namespace evoterra::fitness {

/// All that goes beyond scoring programs as they are: they are refined on the rows of the search,
/// and the run's model is picked from their front on the validation rows.
class Trainer {
 public:
  using Metrics = std::function<std::vector<Metric>(const gp::Program&)>;

  void declare(Settings& settings, const DataSet& data, bool linear_scaling);

  /// If not, no other member need be called.
  bool is_on() const;
  bool has_size_objective() const { return size_objective_; }

  /// Gives the space what its matched operators need.
  void add_probe(gp::Space& space, const DataSet& data) const;
  void prepare(const gp::Space& space, const DataSet& data, Precision precision);

  /// Its `refinement` holds the program that the score belongs to.
  Score score(const gp::Program& program, bool with_errors) const;
  std::int64_t adopt(gp::Program& program, std::span<const std::uint64_t> refinement) const;

  /// Fits the best program, or all of the front, to every training row, and picks the best.
  void revise(evoterra::detail::Outcome& outcome, const Progress& progress,
              const Metrics& metrics_of) const;

 private:
  struct Candidate;

  DataSet::Split split_of(const DataSet& data) const;
  Candidate finished(evoterra::detail::Member member, std::int64_t& passes) const;
  const Refiner& on_all_rows() const { return whole_ ? *whole_ : *search_; }

  RefinerSettings settings_;
  bool size_objective_ = false;
  double validation_fraction_ = 0;
  double size_penalty_ = 6;
  gp::Space space_;
  std::optional<Refiner> search_;
  std::optional<Refiner> whole_;  ///< With the validation rows, if there are any.
  std::optional<Sample> validation_;
};

}  // namespace evoterra::fitness
