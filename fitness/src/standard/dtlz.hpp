// Deb, Thiele, Laumanns and Zitzler, Scalable Test Problems for Evolutionary Multiobjective
// Optimization.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace evoterra::fitness {

/// DTLZ1 to 7. The first `objectives` - 1 genes place a point along the front, and the others set
/// its distance from it.
std::vector<double> dtlz(int number, std::span<const double> x, std::size_t objectives);

/// Up to 2,000 points of the true front. For DTLZ5 and 6 they lie on its curve, which with more
/// than three objectives is not all of it.
std::vector<std::vector<double>> dtlz_front(int number, std::size_t objectives);

}  // namespace evoterra::fitness
