#pragma once

#include <span>
#include <string>
#include <string_view>

#include "figures/figure.hpp"

namespace evoterra::detail {

/// Gathers the elements of an SVG picture. It uses attributes alone, and neither a style sheet nor
/// a reference, so that any program converts it and a page may hold several.
class SvgCanvas {
 public:
  /// Its points are those of the picture, with y downwards.
  void draw(const Mark& mark);

  void line(FigurePoint from, FigurePoint to, const Style& style = {});

  /// Centred on `at` from top to bottom.
  void text(FigurePoint at, std::string_view text, Mark::Anchor anchor,
            std::string_view exponent = {});
  void axis_label(FigurePoint centre, std::string_view text, bool is_upright);

  /// Rectangles of one colour, each from a corner to the opposite one.
  void tiles(std::span<const std::array<FigurePoint, 2>> corners, std::string_view colour);

  std::string picture(double width, double height, std::string_view description) const;

 private:
  std::string elements_;
};

}  // namespace evoterra::detail
