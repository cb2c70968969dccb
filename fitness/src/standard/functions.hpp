// The standard test functions. All are minimised, and those with one objective are 0 at best.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace evoterra::fitness {

double sphere(std::span<const double> x);
double rosenbrock(std::span<const double> x);
double rastrigin(std::span<const double> x);
double ackley(std::span<const double> x);

/// Zitzler, Deb and Thiele, Comparison of Multiobjective Evolutionary Algorithms: Empirical
/// Results.
std::vector<double> zdt1(std::span<const double> x);
std::vector<double> zdt2(std::span<const double> x);
std::vector<double> zdt3(std::span<const double> x);

/// Deb, Thiele, Laumanns and Zitzler, Scalable Test Problems for Evolutionary Multiobjective
/// Optimization.
std::vector<double> dtlz2(std::span<const double> x, std::size_t objectives);

}  // namespace evoterra::fitness
