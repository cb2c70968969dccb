#include "kernels/fitting.hpp"

#include <cstddef>

#include "evoterra/simd/detail/lanes.hpp"

namespace evoterra::gp::kernels {
namespace {

template <class V>
class FittingLoops {
 public:
  static constexpr FittingTable table() {
    return {.combination = loop<combination>,
            .product = loop<product>,
            .ratio = loop<ratio>,
            .times_quadratic = loop<times_quadratic>,
            .over_quadratic = loop<over_quadratic>,
            .add_products = add_products};
  }

 private:
  using Vector = typename V::Vector;

  static Vector combination(Vector a, Vector b, Vector p, Vector q) { return p * a + q * b; }
  static Vector product(Vector a, Vector b, Vector p, Vector /*q*/) { return a * b - p; }
  static Vector ratio(Vector a, Vector b, Vector /*p*/, Vector /*q*/) { return b == 0 ? b : a / b; }
  static Vector times_quadratic(Vector a, Vector b, Vector p, Vector /*q*/) {
    return a * (1 + p * b * b);
  }
  static Vector over_quadratic(Vector a, Vector b, Vector /*p*/, Vector /*q*/) {
    return a / (1 + b * b);
  }

  template <auto Function>
  [[gnu::flatten]] static void loop(const double* a, const double* b, double p, double q,
                                    double* result, std::size_t rows) {
#pragma GCC unroll 4
    for (std::size_t row = 0; row < rows; row += V::width) {
      V::store(result + row,
               Function(V::load(a + row), V::load(b + row), V::broadcast(p), V::broadcast(q)));
    }
  }

  template <class Visit>
  static void for_block(Visit visit) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < column_block; ++i) {
#pragma GCC unroll 4
      for (std::size_t j = 0; j < column_block; ++j) visit(i, j);
    }
  }

  /// One block, and as many of its running sums as a vector holds.
  static void add_block(const double* left, const double* right, std::size_t count,
                        std::size_t stride, std::size_t rows, bool start, double* sums) {
    Vector block[column_block][column_block];
    for_block([&](std::size_t i, std::size_t j) {
      block[i][j] = start ? Vector{} : V::load(sums + (i * count + j) * sum_lanes);
    });
    for (std::size_t row = 0; row < rows; row += sum_lanes) {
      for_block([&](std::size_t i, std::size_t j) {
        block[i][j] = V::fma(V::load(left + i * stride + row), V::load(right + j * stride + row),
                             block[i][j]);
      });
    }
    for_block([&](std::size_t i, std::size_t j) {
      V::store(sums + (i * count + j) * sum_lanes, block[i][j]);
    });
  }

  [[gnu::flatten]] static void add_products(const double* columns, std::size_t count,
                                            std::size_t stride, std::size_t rows, bool start,
                                            double* sums) {
    for (std::size_t i = 0; i < count; i += column_block) {
      for (std::size_t j = i; j < count; j += column_block) {
        for (std::size_t lane = 0; lane < sum_lanes; lane += V::width) {
          add_block(columns + i * stride + lane, columns + j * stride + lane, count, stride, rows,
                    start, sums + (i * count + j) * sum_lanes + lane);
        }
      }
    }
  }
};

}  // namespace
}  // namespace evoterra::gp::kernels

namespace evoterra::simd {

template <>
gp::kernels::FittingTable compiled<target>() {
  return gp::kernels::FittingLoops<Lanes<double>>::table();
}

}  // namespace evoterra::simd
