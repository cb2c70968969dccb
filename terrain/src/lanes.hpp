// Vectors of cells, on the compiler's vector types. A kernel is written once for any width. Lanes
// never mix, so every width gives the same bits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#ifndef EVOTERRA_PORTABLE
#include <immintrin.h>
#endif

namespace evoterra::terrain {

/// The bytes in a vector that every processor of this build has, and in one of AVX-512. Only
/// wide_kernels.cpp may instantiate a kernel with `wide_bytes`.
#ifdef EVOTERRA_PORTABLE
inline constexpr std::size_t usual_bytes = 16;
inline constexpr std::size_t wide_bytes = 16;
inline bool has_wide_vectors() { return false; }
#else
inline constexpr std::size_t usual_bytes = 32;
inline constexpr std::size_t wide_bytes = 64;
inline bool has_wide_vectors() {
  return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512bw");
}
#endif

template <class T, std::size_t Bytes>
struct Lanes {
  static constexpr std::size_t count = Bytes / sizeof(T);
  using Vector [[gnu::vector_size(Bytes)]] = T;

  static Vector load(const T* cells) {
    Vector vector;
    std::memcpy(&vector, cells, sizeof vector);
    return vector;
  }

  static void store(T* cells, Vector vector) { std::memcpy(cells, &vector, sizeof vector); }

  /// The larger of two values, neither of which is NaN.
  static Vector max(Vector a, Vector b) {
#ifndef EVOTERRA_PORTABLE
    // GCC makes two instructions of the general form.
    if constexpr (sizeof(T) == 8 && Bytes == 32) return _mm256_max_pd(a, b);
    if constexpr (sizeof(T) == 8 && Bytes == 64) return _mm512_maskz_max_pd(0xff, a, b);
#endif
    return a > b ? a : b;
  }

  /// Each lane takes the one `Step` (1 or -1) further on; the lane at the end stays.
  template <int Step>
  static Vector shifted(Vector vector) {
    return [&]<std::size_t... Lane>(std::index_sequence<Lane...>) {
      return Vector{vector[Lane + Step < count ? Lane + Step : Lane]...};
    }
    (std::make_index_sequence<count>{});
  }

  /// The lanes from `Start` on of `a` followed by `b`.
  template <std::size_t Start>
  static Vector window(Vector a, Vector b) {
#ifndef EVOTERRA_PORTABLE
    // GCC spends a register on the lanes' numbers, and a move, for the general form.
    if constexpr (sizeof(T) == 8 && Bytes == 64) {
      return Vector(_mm512_maskz_alignr_epi64(0xff, __m512i(b), __m512i(a), Start));
    }
#endif
    return [&]<std::size_t... Lane>(std::index_sequence<Lane...>)->Vector {
#ifdef __clang__
      return __builtin_shufflevector(a, b, (Start + Lane)...);
#else
      return __builtin_shuffle(a, b, decltype(a < b){(Start + Lane)...});
#endif
    }
    (std::make_index_sequence<count>{});
  }

  /// A bit for each lane in which `a` is less than `b`.
  static std::uint64_t less(Vector a, Vector b) {
#ifndef EVOTERRA_PORTABLE
    if constexpr (sizeof(T) == 8 && Bytes == 32) return _mm256_movemask_pd(Vector(a < b));
    if constexpr (sizeof(T) == 4 && Bytes == 32) return _mm256_movemask_ps(Vector(a < b));
    if constexpr (sizeof(T) == 8 && Bytes == 64) return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
    if constexpr (sizeof(T) == 4 && Bytes == 64) return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ);
#endif
    std::uint64_t bits = 0;
    for (std::size_t lane = 0; lane < count; ++lane)
      bits |= std::uint64_t{a[lane] < b[lane]} << lane;
    return bits;
  }
};

}  // namespace evoterra::terrain
