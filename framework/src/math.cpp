#include "evoterra/framework/math.hpp"

#include <sleef.h>

// The cinz_ variants need no fused multiply-add, so they run, and agree, on every processor.
namespace evoterra::math {

double exp(double x) { return Sleef_cinz_expd1_u10purec(x); }
double log(double x) { return Sleef_cinz_logd1_u35purec(x); }
double pow(double base, double exponent) { return Sleef_cinz_powd1_u10purec(base, exponent); }
double sin(double x) { return Sleef_cinz_sind1_u35purec(x); }
double cos(double x) { return Sleef_cinz_cosd1_u35purec(x); }

}  // namespace evoterra::math
