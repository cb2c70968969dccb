// This file is compiled for AVX-512. It must call no inline function that other files share: the
// linker could choose this file's copy for them all.
// The masked forms of sqrt and scalef avoid a false warning in GCC 12's unmasked ones.
#ifndef EVOTERRA_PORTABLE

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "kernels/loops.hpp"

namespace evoterra::gp::kernels {
namespace {

struct Avx512Double {
  using Real = double;
  using Vector [[gnu::vector_size(64)]] = double;
  using Words [[gnu::vector_size(64)]] = std::uint64_t;

  static Vector fma(Vector a, Vector b, Vector c) { return _mm512_fmadd_pd(a, b, c); }
  static Vector sqrt(Vector a) { return _mm512_maskz_sqrt_pd(every_lane, a); }
  static Vector times_two_to(Vector a, Vector b) {
    return _mm512_maskz_scalef_pd(every_lane, a, b);
  }
  static bool any_sign(Words a) { return _mm512_movepi64_mask(reinterpret_cast<__m512i>(a)) != 0; }
  static Vector load_first(const Real* cells, std::size_t count) {
    return _mm512_maskz_loadu_pd((1U << count) - 1, cells);
  }
  static void store_first(Vector a, Real* cells, std::size_t count) {
    _mm512_mask_storeu_pd(cells, (1U << count) - 1, a);
  }

  static constexpr __mmask8 every_lane = 0xff;
};

struct Avx512Float {
  using Real = float;
  using Vector [[gnu::vector_size(64)]] = float;
  using Words [[gnu::vector_size(64)]] = std::uint32_t;

  static Vector fma(Vector a, Vector b, Vector c) { return _mm512_fmadd_ps(a, b, c); }
  static Vector sqrt(Vector a) { return _mm512_maskz_sqrt_ps(every_lane, a); }
  static Vector times_two_to(Vector a, Vector b) {
    return _mm512_maskz_scalef_ps(every_lane, a, b);
  }
  static bool any_sign(Words a) { return _mm512_movepi32_mask(reinterpret_cast<__m512i>(a)) != 0; }
  static Vector load_first(const Real* cells, std::size_t count) {
    return _mm512_maskz_loadu_ps((1U << count) - 1, cells);
  }
  static void store_first(Vector a, Real* cells, std::size_t count) {
    _mm512_mask_storeu_ps(cells, (1U << count) - 1, a);
  }

  static constexpr __mmask16 every_lane = 0xffff;
};

}  // namespace

constexpr InstructionSet avx512{"avx512", Loops<Avx512Double>::table(),
                                Loops<Avx512Float>::table()};

}  // namespace evoterra::gp::kernels

#endif
