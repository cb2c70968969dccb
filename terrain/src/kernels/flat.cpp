#include "kernels/flat.hpp"

#include <utility>

#include "evoterra/simd/detail/lanes.hpp"

namespace evoterra::terrain {
namespace {

/// The test as it is defined, for any spacing.
template <class T>
struct ScaledTest {
  using L = simd::Lanes<T>;
  using Vector = typename L::Vector;

  std::uint64_t operator()(const Triple<Vector>& above, const Triple<Vector>& middle,
                           const Triple<Vector>& below) const {
    return L::less(test.square(sobel_rise(above, middle, below)), L::broadcast(test.limit));
  }

  FlatTest<T> test;
};

/// a * b + c, for a product that needs no rounding. The portable `fma` would be slow.
template <class L, class Vector>
Vector exact_product_plus(Vector a, typename L::Real b, Vector c) {
  if constexpr (simd::target == simd::InstructionSet::portable) return a * b + c;
  return L::fma(a, L::broadcast(b), c);
}

/// Gives the same answers in fewer steps, if one moderate power of two scales both axes. That
/// commutes with rounding, except where a square overflows, which is steep with or without it, or
/// underflows, which is less than half a unit in the last place of any sum near the limit. Where a
/// doubled difference overflows, the fused sum is still so great that its square does.
template <class T>
struct UnscaledTest {
  using L = simd::Lanes<T>;
  using Vector = typename L::Vector;

  static bool suits(const FlatTest<T>& test) {
    return test.scale_x == test.scale_y && test.scale_x >= 0x1p-20F && test.scale_x <= 0x1p20F;
  }

  explicit UnscaledTest(const FlatTest<T>& test)
      : limit(test.limit / (test.scale_x * test.scale_x)) {}

  std::uint64_t operator()(const Triple<Vector>& above, const Triple<Vector>& middle,
                           const Triple<Vector>& below) const {
    const Vector x = exact_product_plus<L>(middle.across, 2, above.across + below.across);
    const Vector y = exact_product_plus<L>(below.centre - above.centre, 2,
                                           (below.left - above.left) + (below.right - above.right));
    return L::less(x * x + y * y, L::broadcast(limit));
  }

  T limit;
};

/// It walks down strips of one vector's width, so that each row is read once for the three that
/// need it, and in bands of rows, which stay in the first-level cache from one strip to the next.
/// There must be at least `Band` rows.
template <std::size_t Band, class T, class Test>
bool mark_in_bands(GridSpan<T> heights, Test test, Mask& flat) {
  using L = simd::Lanes<T>;
  using Vector = typename L::Vector;
  const std::size_t words_in_row = flat.words_in_row();
  const std::size_t columns = heights.columns;
  const std::size_t last = columns - L::width;
  Vector nan_check{};  // 0, until a height that is not finite makes it NaN.

  for (std::size_t next = 0; next < heights.rows; next += Band) {
    // The last band may mark some rows again.
    const std::size_t top = std::min(next, heights.rows - Band);
    const std::size_t step_up = top == 0 ? 0 : columns;
    const std::size_t last_step = top + Band == heights.rows ? 0 : columns;
    std::uint64_t* const top_words = flat.words(top);
    // Leaves out the first `overlap` cells of each vector, which the strip before has marked.
    const auto mark_strip = [&](std::size_t column, std::size_t overlap, auto left, auto right) {
      const auto triple = [&](const T* cells) {
        return Triple<Vector>{left(cells), L::load(cells), right(cells)};
      };
      const T* cells = heights.row(top) + column;
      Triple<Vector> above = triple(cells - step_up);
      Triple<Vector> middle = triple(cells);
      const std::size_t first = column + overlap;
      std::uint64_t* words = top_words + first / 64;
#pragma GCC unroll 8
      for (std::size_t row = 0; row < Band; ++row, words += words_in_row) {
        const Triple<Vector> below = triple(cells += row + 1 == Band ? last_step : columns);
        *words |= test(above, middle, below) >> overlap << (first % 64);
        nan_check = exact_product_plus<L>(middle.centre, 0, nan_check);
        above = std::exchange(middle, below);
      }
    };
    const auto before = [](const T* cells) { return L::load(cells - 1); };
    const auto after = [](const T* cells) { return L::load(cells + 1); };
    const auto before_first = [](const T* cells) {
      return L::template shifted<-1>(L::load(cells));
    };
    const auto after_last = [](const T* cells) { return L::template shifted<1>(L::load(cells)); };

    mark_strip(0, 0, before_first, after);
    std::size_t column = L::width;
    for (; column < last; column += L::width) mark_strip(column, 0, before, after);
    mark_strip(last, column - last, before, after_last);
  }
  return L::less(nan_check, L::broadcast(1)) == (1U << L::width) - 1;
}

template <class T>
[[gnu::flatten]] bool mark_flat_cells(GridSpan<T> heights, FlatTest<T> test, Mask& flat) {
  constexpr std::size_t band = 8;
  if (heights.rows < band) return mark_in_bands<1>(heights, ScaledTest<T>{test}, flat);
  if (!UnscaledTest<T>::suits(test)) return mark_in_bands<band>(heights, ScaledTest<T>{test}, flat);
  return mark_in_bands<band>(heights, UnscaledTest<T>(test), flat);
}

}  // namespace
}  // namespace evoterra::terrain

namespace evoterra::simd {

template <>
terrain::FlatKernel<double> compiled<target>() {
  return terrain::mark_flat_cells<double>;
}

template <>
terrain::FlatKernel<float> compiled<target>() {
  return terrain::mark_flat_cells<float>;
}

}  // namespace evoterra::simd
