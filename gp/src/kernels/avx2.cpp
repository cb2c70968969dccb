#ifndef EVOTERRA_PORTABLE

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

#include "kernels/loops.hpp"

namespace evoterra::gp::kernels {
namespace {

struct Avx2Double {
  using Real = double;
  using Vector [[gnu::vector_size(32)]] = double;
  using Words [[gnu::vector_size(32)]] = std::uint64_t;

  static Vector fma(Vector a, Vector b, Vector c) { return _mm256_fmadd_pd(a, b, c); }
  static Vector sqrt(Vector a) { return _mm256_sqrt_pd(a); }
  static bool any_sign(Words a) { return _mm256_movemask_pd(reinterpret_cast<Vector>(a)) != 0; }
  static Vector load_first(const Real* cells, std::size_t count) {
    return _mm256_maskload_pd(cells, first(count));
  }
  static void store_first(Vector a, Real* cells, std::size_t count) {
    _mm256_maskstore_pd(cells, first(count), a);
  }
  static __m256i first(std::size_t count) {
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x(static_cast<std::int64_t>(count)),
                              _mm256_setr_epi64x(0, 1, 2, 3));
  }
};

struct Avx2Float {
  using Real = float;
  using Vector [[gnu::vector_size(32)]] = float;
  using Words [[gnu::vector_size(32)]] = std::uint32_t;

  static Vector fma(Vector a, Vector b, Vector c) { return _mm256_fmadd_ps(a, b, c); }
  static Vector sqrt(Vector a) { return _mm256_sqrt_ps(a); }
  static bool any_sign(Words a) { return _mm256_movemask_ps(reinterpret_cast<Vector>(a)) != 0; }
  static Vector load_first(const Real* cells, std::size_t count) {
    return _mm256_maskload_ps(cells, first(count));
  }
  static void store_first(Vector a, Real* cells, std::size_t count) {
    _mm256_maskstore_ps(cells, first(count), a);
  }
  static __m256i first(std::size_t count) {
    return _mm256_cmpgt_epi32(_mm256_set1_epi32(static_cast<int>(count)),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
  }
};

}  // namespace

constexpr InstructionSet avx2{"avx2", Loops<Avx2Double>::table(), Loops<Avx2Float>::table()};

}  // namespace evoterra::gp::kernels

#endif
