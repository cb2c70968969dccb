// A figure as axes and marks at the data's coordinates. svg.cpp draws it, and so does Python.
// Lengths are in points, 72 to the inch.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace evoterra::detail {

inline constexpr double figure_font_size = 8;
inline constexpr double column_width = 252, page_width = 510;  // 89 and 180 mm.
inline constexpr double points_per_millimetre = 72 / 25.4;

struct Tick {
  double value = 0;
  std::string text;
  std::string exponent;  ///< Set raised, behind the text.
};

struct Scale {
  std::string label;
  bool is_log = false;
  double low = 0, high = 1;  ///< At the left or the bottom, and at the other end.
  std::vector<Tick> ticks;
  bool has_names = false;  ///< Whether the ticks say more than their values.

  /// From 0 at `low` to 1 at `high`.
  double share(double value) const;

  /// Where a value is drawn: on a logarithmic scale, zero has the place of `low`.
  double placed(double value) const { return is_log && value <= 0 ? low : value; }
};

/// Each has room for the finite values. A tight one ends with them, and not at a tick.
Scale linear_scale(std::span<const double> values, std::string label, bool is_tight = false);
Scale log_scale(std::span<const double> values, std::string label, bool is_tight = false);

/// Whether no value is negative, and the positive ones span several decades.
bool suits_logarithms(std::span<const double> values);

/// `kind` is "linear" or "log"; without one, the values choose.
Scale scale_for(std::span<const double> values, std::string label,
                const std::optional<std::string>& kind, bool is_tight = false);

/// Series differ in dashes and markers as well as in colours, which are Okabe and Ito's.
struct Style {
  std::string colour = "#000000";
  std::vector<double> dashes;
  char marker = 'o';  ///< As matplotlib names it: o, s, ^, D or v.
  double width = 0.7;
  double opacity = 1;
};

inline constexpr std::size_t max_series = 28;
Style series_style(std::size_t series);

using FigurePoint = std::array<double, 2>;

struct Mark {
  enum class Shape : std::uint8_t { line, steps, area, dots, text };
  enum class Anchor : std::uint8_t { left, centre, right };

  Shape shape = Shape::line;
  std::vector<FigurePoint> points;
  Style style;
  std::string text;  ///< What a text shows, or else the name of the series.
  Anchor anchor = Anchor::left;
};

/// Cells that fill a panel, with a colour bar.
struct HeatMap {
  std::size_t columns = 0;
  std::vector<double> values;  ///< Row by row from the bottom; NaN where a cell is empty.
  Scale scale;
  bool low_is_bright = false;
};

/// From dark to bright: red, green and blue.
inline constexpr std::array<std::array<double, 3>, 4> heat_colours{
    {{25, 30, 90}, {30, 110, 150}, {90, 180, 140}, {250, 232, 90}}};

struct Panel {
  std::string title;
  Scale x, y;
  std::vector<Mark> marks;
  std::optional<HeatMap> heat;
  bool has_axes = true;
};

struct Figure {
  std::vector<Panel> panels;
  std::vector<Mark> legend;  ///< Without points.
  std::string caption;
  std::size_t columns = 1;
  double width = column_width;
  double height = 0;  ///< Without the legend.
};

/// An estimate for Helvetica, at the figure's size.
double text_width(std::string_view text);

/// Cut short with an ellipsis if it is wider.
std::string fitted_text(std::string text, double width);

std::string figure_svg(const Figure& figure);
std::string figure_json(const Figure& figure);

}  // namespace evoterra::detail
