#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "evoterra/gp/primitives.hpp"
#include "evoterra/gp/program.hpp"

namespace evoterra::gp {

namespace detail {
template <class Real>
struct Domain;
}

/// Computes programs on a grid of cells, in `double` or `float`. A table of data is a grid of one
/// row. Any number of threads may use an evaluator at once.
///
/// A cell's value has the same bits as if the program were run on that cell alone.
template <class Real>
class Evaluator {
 public:
  /// `inputs` has the values of each of `primitives.inputs`, as many as its shape says, row after
  /// row. They are copied. An input that no program will use may be left empty.
  Evaluator(const Primitives& primitives, std::size_t rows, std::size_t columns,
            const std::vector<std::span<const double>>& inputs);

  /// Writes the value of every cell to `result`, row after row. It uses no cache.
  void evaluate(const Program& program, std::span<Real> result) const;

  /// The value of every cell, or an empty span if any is not finite. This is the way to score a
  /// population: subtrees that recur are kept in a bounded cache, of which each thread has one for
  /// all evaluators. The span is valid until the thread next calls this on any evaluator.
  std::span<const Real> finite_values(const Program& program) const;

 private:
  std::shared_ptr<const detail::Domain<Real>> domain_;
};

extern template class Evaluator<double>;
extern template class Evaluator<float>;

}  // namespace evoterra::gp
