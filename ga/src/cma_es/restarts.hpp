// When CMA-ES starts again, and with what (Hansen, Benchmarking a BI-Population CMA-ES on the
// BBOB-2009 Function Testbed).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "cma_es/distribution.hpp"
#include "evoterra/ga/cma_es.hpp"
#include "real_context.hpp"

namespace evoterra::ga {

/// The scores of the recent generations of one start. While the best of a generation is
/// infeasible, its violations stand in for them.
class ScoreHistory {
 public:
  static auto fields(auto& self) {
    return std::tie(self.best_, self.median_, self.first_spread_, self.generations_,
                    self.improved_in_, self.lowest_, self.level_, self.is_feasible_);
  }

  /// `order` lists the scores from the best.
  void add(std::span<const Score> scores, std::span<const std::size_t> order, std::size_t length);

  /// Whether the scores have stopped changing or improving. `record` is that of earlier starts.
  bool has_converged(const CmaEs& cma, const RealContext& context, std::size_t population,
                     double record) const;

  /// The best feasible fitness.
  double record() const { return is_feasible_ ? lowest_ : worst_fitness; }

 private:
  bool stagnates() const;

  std::vector<double> best_, median_;
  double first_spread_ = 0;
  std::uint64_t generations_ = 0;
  std::uint64_t improved_in_ = 0;
  double lowest_ = worst_fitness;
  double level_ = 0;  ///< The recent share of generations whose best scores were equal.
  bool is_feasible_ = false;
};

/// Whether the steps have become too small to change the genes that are not whole numbers.
bool has_collapsed(const CmaEs& cma, const Distribution& distribution,
                   std::span<const std::size_t> whole);

/// The population and the first step size of each start.
struct RestartSchedule {
  static auto fields(auto& self) {
    return std::tie(self.restarts, self.doublings, self.small_population, self.sigma_share,
                    self.spent, self.spent_small, self.spent_large, self.spent_last_large,
                    self.record);
  }

  std::size_t population(const CmaEs& cma) const;

  /// A start with a small population may take half the evaluations of the last large one.
  bool is_overdue() const { return small_population > 0 && 2 * spent >= spent_last_large; }

  void restart(const CmaEs& cma, Random& random);
  void double_population(const CmaEs& cma);  ///< Unless it is at its limit.

  std::uint64_t restarts = 0;
  std::uint64_t doublings = 0;
  std::uint64_t small_population = 0;  ///< 0 in a start with a large one.
  double sigma_share = 1;
  std::uint64_t spent = 0;  ///< Samples of this start.
  std::uint64_t spent_small = 0, spent_large = 0, spent_last_large = 0;
  double record = worst_fitness;  ///< The best feasible fitness of the earlier starts.
};

/// Of the first start.
std::size_t first_population(const CmaEs& cma);

}  // namespace evoterra::ga
