#include "power.hpp"

#include <sleef.h>

namespace evoterra::ga {

void raise(Bases& bases, std::size_t count, double exponent) {
#ifdef EVOTERRA_PORTABLE
  for (std::size_t i = 0; i < count; ++i) bases[i] = power(bases[i], exponent);
#else
  // The same cinz_ variants as in math.cpp, whose bits do not depend on the vector's width.
  constexpr std::size_t lanes = 4;
  for (std::size_t i = count; i % lanes != 0; ++i) bases[i] = 1;
  for (std::size_t i = 0; i < count; i += lanes) {
    _mm256_storeu_pd(&bases[i], Sleef_cinz_logd4_u35avx(_mm256_loadu_pd(&bases[i])));
  }
  for (std::size_t i = 0; i < count; i += lanes) {
    const __m256d logs = _mm256_mul_pd(_mm256_set1_pd(exponent), _mm256_loadu_pd(&bases[i]));
    _mm256_storeu_pd(&bases[i], Sleef_cinz_expd4_u10avx(logs));
  }
#endif
}

}  // namespace evoterra::ga
