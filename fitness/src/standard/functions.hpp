// The standard test functions with one objective. All are minimised, and 0 at best.
#pragma once

#include <span>

namespace evoterra::fitness {

inline double squared(double x) { return x * x; }

double sphere(std::span<const double> x);
double rosenbrock(std::span<const double> x);
double rastrigin(std::span<const double> x);
double ackley(std::span<const double> x);

}  // namespace evoterra::fitness
