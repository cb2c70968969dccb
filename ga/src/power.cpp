#include "power.hpp"

#include <sleef.h>

namespace evoterra::ga {

Lanes power(Lanes bases, double exponent) {
#ifdef EVOTERRA_PORTABLE
  for (double& base : bases) base = power(base, exponent);
#else
  // The same cinz_ variants as in math.cpp, whose bits do not depend on the vector's width.
  const __m256d logs = Sleef_cinz_logd4_u35avx(_mm256_loadu_pd(bases.data()));
  _mm256_storeu_pd(bases.data(),
                   Sleef_cinz_expd4_u10avx(_mm256_mul_pd(_mm256_set1_pd(exponent), logs)));
#endif
  return bases;
}

}  // namespace evoterra::ga
