// Scores on their way from Python, and to it.
#pragma once

#include <pybind11/pybind11.h>

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "evoterra/framework/detail/search.hpp"
#include "evoterra/framework/score.hpp"

namespace evoterra::python {

/// Reads `count` scores in any of the forms that _answers.py makes.
std::vector<Score> scores_from(pybind11::handle answers, std::size_t count);

/// The tuple that is `Score` in _answers.py.
pybind11::tuple as_tuple(const Score& score);

/// What `individual_of` in _individual.py reads.
pybind11::tuple member_tuple(const detail::Member& member);

/// Scores as arrays with a row for each, all to be minimised.
class ScoreArrays : public std::enable_shared_from_this<ScoreArrays> {
 public:
  /// `wanted` names the arrays besides "fitness". Unless they tell of constraints, the fitness
  /// does: it is that of ScoreOrder::numbers.
  ScoreArrays(std::span<const Score> scores, std::span<const std::string> wanted);

  /// By name. The arrays keep this object alive, and cannot be written to.
  pybind11::dict to_python() const;

 private:
  struct Named {
    std::string name;
    std::vector<std::size_t> shape;
    std::vector<double> values;
  };

  std::vector<Named> arrays_;
};

}  // namespace evoterra::python
