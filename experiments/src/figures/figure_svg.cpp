// Lays a figure's panels out, and draws their axes.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "evoterra/io/error.hpp"
#include "figures/svg_canvas.hpp"

namespace evoterra::detail {
namespace {

using Anchor = Mark::Anchor;

constexpr double text_line = 11, tick_length = 2.5, tick_gap = 4.5;
constexpr double bar_gap = 6, bar_width = 7;

double tick_width(const Tick& tick) {
  return text_width(tick.text) + 0.75 * text_width(tick.exponent);
}

/// What the ticks and the label of an upright scale take.
double upright_room(const Scale& scale) {
  double widest = 0;
  for (const Tick& tick : scale.ticks) widest = std::max(widest, tick_width(tick));
  return tick_gap + widest + (scale.label.empty() ? 1 : text_line + 3);
}

std::string heat_colour(double share) {
  const double place = share * (heat_colours.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), heat_colours.size() - 2);
  std::string colour = "#";
  for (std::size_t i = 0; i < 3; ++i) {
    const double channel = std::lerp(heat_colours[stop][i], heat_colours[stop + 1][i],
                                     place - static_cast<double>(stop));
    colour += fmt::format("{:02x}", std::lround(channel));
  }
  return colour;
}

struct PanelBox {
  double left = 0, top = 0, right = 0, bottom = 0;

  FigurePoint at(double across, double up) const {
    return {std::lerp(left, right, across), std::lerp(bottom, top, up)};
  }
};

/// The room around a panel's frame.
PanelBox margins_of(const Panel& panel) {
  if (!panel.has_axes) return {};
  const double last_tick = panel.x.ticks.empty() ? 0 : tick_width(panel.x.ticks.back());
  return {upright_room(panel.y) + 1, panel.title.empty() ? 6 : text_line + 4,
          panel.heat ? bar_gap + bar_width + upright_room(panel.heat->scale) + 3
                     : std::max(6.0, last_tick / 2 + 1),
          text_line + 3 + (panel.x.label.empty() ? 0 : text_line + 1)};
}

void draw_cells(SvgCanvas& canvas, const HeatMap& heat, const PanelBox& box) {
  constexpr double levels = 127;
  const auto columns = static_cast<double>(heat.columns);
  const double rows = static_cast<double>(heat.values.size()) / columns;
  std::map<long, std::vector<std::array<FigurePoint, 2>>> by_level;
  for (std::size_t i = 0; i < heat.values.size(); ++i) {
    if (!std::isfinite(heat.values[i])) continue;
    const double share = std::clamp(heat.scale.share(heat.values[i]), 0.0, 1.0);
    const double row = std::floor(static_cast<double>(i) / columns);
    const double column = static_cast<double>(i) - row * columns;
    by_level[std::lround(levels * (heat.low_is_bright ? 1 - share : share))].push_back(
        {box.at(column / columns, row / rows), box.at((column + 1) / columns, (row + 1) / rows)});
  }
  for (const auto& [level, tiles] : by_level) {
    canvas.tiles(tiles, heat_colour(static_cast<double>(level) / levels));
  }
}

/// `side` is -1 at the left of the box, and 1 at its right.
void draw_upright_scale(SvgCanvas& canvas, const Scale& scale, const PanelBox& box, double side) {
  const double x = side < 0 ? box.left : box.right;
  for (const Tick& tick : scale.ticks) {
    const double y = box.at(0, scale.share(tick.value))[1];
    canvas.line({x, y}, {x + side * tick_length, y});
    canvas.text({x + side * tick_gap, y}, tick.text, side < 0 ? Anchor::right : Anchor::left,
                tick.exponent);
  }
  canvas.axis_label({x + side * (upright_room(scale) - text_line / 2), box.at(0, 0.5)[1]},
                    fitted_text(scale.label, box.bottom - box.top + 2 * text_line), true);
}

void draw_level_scale(SvgCanvas& canvas, const Scale& scale, const PanelBox& box) {
  double widest = 0;
  for (const Tick& tick : scale.ticks) widest = std::max(widest, tick_width(tick));
  const double pitch = scale.ticks.size() < 2
                           ? widest + 4
                           : (box.right - box.left) * (scale.share(scale.ticks[1].value) -
                                                       scale.share(scale.ticks[0].value));
  const auto every = static_cast<std::size_t>(std::ceil((widest + 4) / std::max(pitch, 1.0)));
  for (std::size_t i = 0; i < scale.ticks.size(); ++i) {
    const Tick& tick = scale.ticks[i];
    const double x = box.at(scale.share(tick.value), 0)[0];
    canvas.line({x, box.bottom}, {x, box.bottom + tick_length});
    if (i % every == 0) canvas.text({x, box.bottom + 9}, tick.text, Anchor::centre, tick.exponent);
  }
  canvas.axis_label({box.at(0.5, 0)[0], box.bottom + 9 + text_line},
                    fitted_text(scale.label, box.right - box.left + 2 * text_line), false);
}

void draw_frame(SvgCanvas& canvas, const PanelBox& box) {
  canvas.draw(
      {Mark::Shape::line,
       {box.at(0, 0), box.at(1, 0), box.at(1, 1), box.at(0, 1), box.at(0, 0), box.at(1, 0)}});
}

void draw_colour_bar(SvgCanvas& canvas, const HeatMap& heat, PanelBox box) {
  constexpr int steps = 64;
  box.left = box.right + bar_gap;
  box.right = box.left + bar_width;
  HeatMap bar{1, {}, {}, heat.low_is_bright};
  for (int i = 0; i < steps; ++i) bar.values.push_back((i + 0.5) / steps);
  draw_cells(canvas, bar, box);
  draw_frame(canvas, box);
  draw_upright_scale(canvas, heat.scale, box, 1);
}

void draw_grid(SvgCanvas& canvas, const Panel& panel, const PanelBox& box) {
  const Style faint{.colour = "#e6e6e6", .width = 0.5};
  for (const Tick& tick : panel.x.ticks) {
    canvas.line(box.at(panel.x.share(tick.value), 0), box.at(panel.x.share(tick.value), 1), faint);
  }
  for (const Tick& tick : panel.y.ticks) {
    canvas.line(box.at(0, panel.y.share(tick.value)), box.at(1, panel.y.share(tick.value)), faint);
  }
}

void draw_panel(SvgCanvas& canvas, const Panel& panel, const PanelBox& box) {
  if (panel.heat) {
    draw_cells(canvas, *panel.heat, box);
    draw_colour_bar(canvas, *panel.heat, box);
  } else if (panel.has_axes) {
    draw_grid(canvas, panel, box);
  }
  if (panel.has_axes) {
    draw_frame(canvas, box);
    draw_level_scale(canvas, panel.x, box);
    draw_upright_scale(canvas, panel.y, box, -1);
    canvas.text({box.at(0.5, 0)[0], box.top - 7},
                fitted_text(panel.title, box.right - box.left + 12), Anchor::centre);
  }
  for (Mark mark : panel.marks) {
    for (FigurePoint& point : mark.points) {
      point = box.at(panel.x.share(point[0]), panel.y.share(point[1]));
    }
    canvas.draw(mark);
  }
}

/// Where frames of one length lie in a line, given the room before and after each.
std::vector<std::array<double, 2>> frame_spans(const std::vector<std::array<double, 2>>& margins,
                                               double length) {
  for (const auto& [before, after] : margins) length -= before + after;
  const double each = length / static_cast<double>(margins.size());
  if (each < 10) {
    throw InputError(
        "the panels have no room; give a larger --width or --height, or choose fewer by --where");
  }
  std::vector<std::array<double, 2>> spans;
  double start = 0;
  for (const auto& [before, after] : margins) {
    spans.push_back({start + before, start + before + each});
    start += before + each + after;
  }
  return spans;
}

/// In centred lines. Returns their height.
double draw_legend(SvgCanvas& canvas, const Figure& figure) {
  constexpr double sign = 18, gap = 4, between = 10;
  const auto name = [&](const Mark& mark) { return fitted_text(mark.text, figure.width - 40); };
  const auto room = [&](const Mark& mark) { return sign + gap + text_width(name(mark)) + between; };
  double all = 0;
  for (const Mark& mark : figure.legend) all += room(mark);
  const double even_share = all / std::ceil(all / figure.width);  // So that no line is left short.
  double y = figure.height;
  for (std::size_t next = 0; next < figure.legend.size(); y += text_line) {
    double taken = room(figure.legend[next]);
    std::size_t end = next + 1;
    while (end < figure.legend.size() && taken < even_share &&
           taken + room(figure.legend[end]) <= figure.width) {
      taken += room(figure.legend[end++]);
    }
    const double middle = y + text_line / 2 + 1;
    for (double x = (figure.width - taken + between) / 2; next < end; ++next) {
      Mark mark = figure.legend[next];
      mark.points = {{x, middle}, {x + sign, middle}};
      if (mark.shape == Mark::Shape::dots) mark.points = {{x + sign - gap, middle}};
      canvas.draw(mark);
      canvas.text({x + sign + gap, middle}, name(mark), Anchor::left);
      x += room(mark);
    }
  }
  return figure.legend.empty() ? 0 : y - figure.height + 3;
}

}  // namespace

std::string figure_svg(const Figure& figure) {
  const std::size_t columns = figure.columns, rows = (figure.panels.size() + columns - 1) / columns;
  std::vector<std::array<double, 2>> beside(columns), above_and_below(rows);
  const auto widen = [](std::array<double, 2>& margins, double before, double after) {
    margins = {std::max(margins[0], before), std::max(margins[1], after)};
  };
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const PanelBox margins = margins_of(figure.panels[i]);
    widen(beside[i % columns], margins.left, margins.right);
    widen(above_and_below[i / columns], margins.top, margins.bottom);
  }
  const auto across = frame_spans(beside, figure.width);
  const auto down = frame_spans(above_and_below, figure.height);
  SvgCanvas canvas;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    const auto [left, right] = across[i % columns];
    const auto [top, bottom] = down[i / columns];
    draw_panel(canvas, figure.panels[i], {left, top, right, bottom});
  }
  const double legend_height = draw_legend(canvas, figure);
  return canvas.picture(figure.width, figure.height + legend_height, figure.caption);
}

}  // namespace evoterra::detail
