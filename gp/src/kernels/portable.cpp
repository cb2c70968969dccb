// For any processor. Where there is no fused multiply-add, the C library computes it exactly.

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "kernels/loops.hpp"

namespace evoterra::gp::kernels {
namespace {

template <class Number>
struct PortableLanes {
  using Real = Number;
  using Vector [[gnu::vector_size(16)]] = Real;
  using Words [[gnu::vector_size(16)]] = typename Constants<Real>::Word;
  static constexpr std::size_t width = 16 / sizeof(Real);

  static Vector fma(Vector a, Vector b, Vector c) {
    Vector sum{};
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < width; ++lane)
      sum[lane] = std::fma(a[lane], b[lane], c[lane]);
    return sum;
  }

  static Vector sqrt(Vector a) {
    for (std::size_t lane = 0; lane < width; ++lane) a[lane] = std::sqrt(a[lane]);
    return a;
  }

  static bool any_sign(Words a) {
    for (std::size_t lane = 0; lane < width; ++lane) {
      if (a[lane] >> (8 * sizeof(Real) - 1) != 0) return true;
    }
    return false;
  }

  static Vector load_first(const Real* cells, std::size_t count) {
    Vector vector{};
    std::memcpy(&vector, cells, count * sizeof(Real));
    return vector;
  }

  static void store_first(Vector a, Real* cells, std::size_t count) {
    std::memcpy(cells, &a, count * sizeof(Real));
  }
};

}  // namespace

constexpr InstructionSet portable{"portable", Loops<PortableLanes<double>>::table(),
                                  Loops<PortableLanes<float>>::table()};

}  // namespace evoterra::gp::kernels
