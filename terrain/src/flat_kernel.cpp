// The slope test, on vectors of cells, straight into a bit mask.

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "evoterra/terrain/slope.hpp"
#include "sobel.hpp"

namespace evoterra::terrain {
namespace {

#ifdef __AVX__
constexpr std::size_t vector_bytes = 32;
#else
constexpr std::size_t vector_bytes = 16;
#endif

template <class T>
struct Lanes {
  static constexpr std::size_t count = vector_bytes / sizeof(T);
  using Vector [[gnu::vector_size(vector_bytes)]] = T;

  static Vector load(const T* cells) {
    Vector vector;
    std::memcpy(&vector, cells, sizeof vector);
    return vector;
  }

  /// Each lane takes the one `Step` further on; the lane at the end stays.
  template <int Step>
  static Vector shifted(Vector vector) {
    return [&]<int... Lane>(std::integer_sequence<int, Lane...>) {
      return Vector{vector[std::clamp<int>(Lane + Step, 0, count - 1)]...};
    }
    (std::make_integer_sequence<int, count>{});
  }

  /// A bit for each lane of a comparison's result.
  template <class Truths>
  static std::uint64_t bits(Truths truths) {
#ifdef __AVX__
    if constexpr (count == 4) return __builtin_ia32_movmskpd256(std::bit_cast<Vector>(truths));
    if constexpr (count == 8) return __builtin_ia32_movmskps256(std::bit_cast<Vector>(truths));
#endif
    std::uint64_t result = 0;
    for (std::size_t lane = 0; lane < count; ++lane) {
      result |= static_cast<std::uint64_t>(truths[lane] & 1) << lane;
    }
    return result;
  }
};

/// Compares squares, which saves a square root for each cell. A rise that overflows is not flat.
template <class T>
class FlatTest {
 public:
  FlatTest(Spacing spacing, double max_slope_percent) {
    // A power of two brings the limit near 1 without rounding. So the squares that matter neither
    // overflow nor vanish, and whole heights that lie exactly on the limit are judged exactly.
    const double limit = std::max(8 * spacing.x * max_slope_percent / 100, 0.0);
    const double scale = std::isnormal(limit) ? narrow(std::ldexp(1.0, -std::ilogb(limit))) : 1;
    scale_x_ = static_cast<T>(scale);
    scale_y_ = narrow(scale * (spacing.x / spacing.y));
    limit_squared_ = narrow((limit * scale) * (limit * scale));
  }

  template <class Value>
  auto operator()(const Rise<Value>& rise) const {
    const Value x = rise.x * scale_x_;
    const Value y = rise.y * scale_y_;
    return x * x + y * y < limit_squared_;
  }

 private:
  static T narrow(double value) {
    return static_cast<T>(std::min<double>(value, std::numeric_limits<T>::max()));
  }

  T scale_x_;
  T scale_y_;
  T limit_squared_;
};

/// Marks a row that is longer than one vector. Returns true if it is sure that the row's heights
/// are finite, which it learns from their sum.
template <class T>
[[gnu::flatten]] bool mark_long_row(const SobelRows<T> rows, const FlatTest<T> is_flat,
                                    std::uint64_t* words) {
  using L = Lanes<T>;
  typename L::Vector sum{};
  const auto at = [](std::size_t column) {
    return [column](const T* row) { return L::load(row + column); };
  };
  const auto mark = [&](auto left, auto centre, auto right) {
    sum += centre(rows.middle);
    return L::bits(is_flat(rows.rise(left, centre, right)));
  };

  const std::size_t last = rows.columns - L::count;
  const auto before_first = [](const T* row) { return L::template shifted<-1>(L::load(row)); };
  const auto after_last = [&](const T* row) { return L::template shifted<1>(L::load(row + last)); };

  std::uint64_t word = mark(before_first, at(0), at(1));
  std::size_t column = L::count;
  for (; column < last; column += L::count) {
    word |= mark(at(column - 1), at(column), at(column + 1)) << (column % 64);
    if ((column + L::count) % 64 == 0) *words++ = std::exchange(word, 0);
  }
  // The last vector ends with the row, and so may overlap the one before.
  *words = word | (mark(at(last - 1), at(last), after_last) >> (column - last) << (column % 64));
  return L::bits(sum * T{0} != T{0}) == 0;
}

template <class T>
bool mark_rows(GridSpan<T> heights, const FlatTest<T>& is_flat, Mask& flat) {
  flat.reset(heights.rows, heights.columns);
  const auto is_finite = [](T height) { return std::isfinite(height); };
  for (std::size_t row = 0; row < heights.rows; ++row) {
    const SobelRows<T> rows(heights, row);
    if (heights.columns > Lanes<T>::count) {
      if (mark_long_row(rows, is_flat, flat.words(row))) continue;
    } else {
      for (std::size_t column = 0; column < heights.columns; ++column) {
        if (is_flat(rows.rise(column))) flat.set(row, column);
      }
    }
    if (!std::all_of(rows.middle, rows.middle + heights.columns, is_finite)) {
      flat.reset(heights.rows, heights.columns);
      return false;
    }
  }
  return true;
}

}  // namespace

bool mark_flat(GridSpan<double> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_rows(heights, FlatTest<double>(spacing, max_slope_percent), flat);
}

bool mark_flat(GridSpan<float> heights, Spacing spacing, double max_slope_percent, Mask& flat) {
  return mark_rows(heights, FlatTest<float>(spacing, max_slope_percent), flat);
}

}  // namespace evoterra::terrain
