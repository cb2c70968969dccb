// Functions that give the same bits on every machine, which those of <cmath> do not.
// std::sqrt, std::fma, std::abs and the roundings are exact, and need no counterpart.
#pragma once

namespace evoterra::math {

double exp(double x);
double log(double x);
double pow(double base, double exponent);
double sin(double x);
double cos(double x);

}  // namespace evoterra::math
