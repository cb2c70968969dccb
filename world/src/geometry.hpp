// Points and convex shapes in the plane.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

namespace evoterra::world {

struct Point {
  double x = 0, y = 0;

  bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(Point a, double factor) { return {a.x * factor, a.y * factor}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double length(Point a) { return std::sqrt(dot(a, a)); }
inline Point unit(Point a) { return a * (1 / length(a)); }
inline Point left_of(Point a) { return {-a.y, a.x}; }

/// A rectangle along the axes. It starts empty.
struct Box {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Point low{far, far}, high{-far, -far};

  static Box around(std::span<const Point> points) {
    Box box;
    for (const Point point : points) box.add(point);
    return box;
  }

  void add(Point point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }

  Box grown(double margin) const {
    return {low - Point{margin, margin}, high + Point{margin, margin}};
  }

  /// The high sides are left out, so boxes side by side never share a point.
  bool holds(Point point) const {
    return point.x >= low.x && point.x < high.x && point.y >= low.y && point.y < high.y;
  }

  bool meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

/// Four corners, counter-clockwise.
using Quad = std::array<Point, 4>;

inline Quad corners_of(const Box& box) {
  return {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
}

/// A rectangle at any angle.
struct Rectangle {
  Point centre;
  Point axis;  ///< Of unit length.
  Point half;  ///< Half the size along the axis, and across it.

  Quad corners() const {
    const Point along = axis * half.x;
    const Point across = left_of(axis) * half.y;
    return {centre - along - across, centre + along - across, centre + along + across,
            centre - along + across};
  }

  /// How far it extends from its centre in a direction.
  double reach(Point direction) const {
    return half.x * std::abs(dot(axis, direction)) + half.y * std::abs(cross(axis, direction));
  }

  /// Two rectangles are apart only if the direction of one of their sides separates them.
  bool meets(const Rectangle& other) const {
    const Quad directions{axis, left_of(axis), other.axis, left_of(other.axis)};
    return std::all_of(directions.begin(), directions.end(), [&](Point direction) {
      return std::abs(dot(other.centre - centre, direction)) <=
             reach(direction) + other.reach(direction);
    });
  }
};

/// A convex polygon, counter-clockwise.
class Polygon {
 public:
  explicit Polygon(std::span<const Point> corners) : size_(corners.size()) {
    std::copy(corners.begin(), corners.end(), corners_.begin());
  }

  std::span<const Point> corners() const { return {corners_.data(), size_}; }
  bool empty() const { return size_ < 3; }

  /// Keeps what lies within `quad` (Sutherland and Hodgman).
  void clip(const Quad& quad) {
    for (std::size_t side = 0; side < 4 && !empty(); ++side) {
      keep_left(quad[side], quad[(side + 1) % 4] - quad[side]);
    }
  }

 private:
  static constexpr std::size_t room = 12;  // A quad that was clipped by two others.

  void keep_left(Point start, Point direction) {
    std::array<double, room> left;
    bool cut = false;
    for (std::size_t i = 0; i < size_; ++i) {
      left[i] = cross(direction, corners_[i] - start);
      cut |= left[i] < 0;
    }
    if (!cut) return;
    const std::array<Point, room> old = corners_;
    const std::size_t count = size_;
    size_ = 0;
    for (std::size_t i = 0; i < count && size_ < room; ++i) {
      const std::size_t next = i + 1 == count ? 0 : i + 1;
      if (left[i] >= 0) corners_[size_++] = old[i];
      if (left[i] * left[next] < 0 && size_ < room) {
        corners_[size_++] = old[i] + (old[next] - old[i]) * (left[i] / (left[i] - left[next]));
      }
    }
  }

  std::array<Point, room> corners_;
  std::size_t size_;
};

/// Rounds down, where the language's division rounds towards zero. `divisor` is positive.
inline int divide_down(int number, int divisor) {
  return number / divisor - (number % divisor < 0 ? 1 : 0);
}

}  // namespace evoterra::world
