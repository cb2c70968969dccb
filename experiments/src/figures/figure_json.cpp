#include "analysis/json_writing.hpp"
#include "figures/figure.hpp"

namespace evoterra::detail {
namespace {

std::string json_truth(bool value) { return value ? "true" : "false"; }

template <class Numbers>
std::string json_numbers(const Numbers& numbers) {
  return json_list(numbers, json_number<double>);
}

std::string scale_json(const Scale& scale) {
  const auto tick = [](const Tick& one) {
    return json_list(
        std::array{json_number(one.value), json_string(one.text), json_string(one.exponent)});
  };
  return json_object({{"label", json_string(scale.label)},
                      {"is_log", json_truth(scale.is_log)},
                      {"limits", json_numbers(std::array{scale.low, scale.high})},
                      {"ticks", json_list(scale.ticks, tick)},
                      {"has_names", json_truth(scale.has_names)}});
}

std::string mark_json(const Mark& mark) {
  constexpr std::array shapes{"line", "steps", "area", "dots", "text"};
  constexpr std::array anchors{"left", "center", "right"};
  return json_object({{"shape", json_string(shapes.at(static_cast<std::size_t>(mark.shape)))},
                      {"points", json_list(mark.points, json_numbers<FigurePoint>)},
                      {"text", json_string(mark.text)},
                      {"anchor", json_string(anchors.at(static_cast<std::size_t>(mark.anchor)))},
                      {"colour", json_string(mark.style.colour)},
                      {"dashes", json_numbers(mark.style.dashes)},
                      {"marker", json_string({&mark.style.marker, 1})},
                      {"width", json_number(mark.style.width)},
                      {"opacity", json_number(mark.style.opacity)}});
}

std::string heat_json(const HeatMap& heat) {
  return json_object({{"columns", json_number(heat.columns)},
                      {"values", json_numbers(heat.values)},
                      {"scale", scale_json(heat.scale)},
                      {"colours", json_list(heat_colours, json_numbers<std::array<double, 3>>)},
                      {"low_is_bright", json_truth(heat.low_is_bright)}});
}

std::string panel_json(const Panel& panel) {
  return json_object({{"title", json_string(panel.title)},
                      {"x", scale_json(panel.x)},
                      {"y", scale_json(panel.y)},
                      {"marks", json_list(panel.marks, mark_json)},
                      {"heat", panel.heat ? heat_json(*panel.heat) : "null"},
                      {"has_axes", json_truth(panel.has_axes)}});
}

}  // namespace

std::string figure_json(const Figure& figure) {
  return json_object({{"panels", json_list(figure.panels, panel_json)},
                      {"legend", json_list(figure.legend, mark_json)},
                      {"caption", json_string(figure.caption)},
                      {"columns", json_number(figure.columns)},
                      {"size", json_numbers(std::array{figure.width, figure.height})},
                      {"font_size", json_number(figure_font_size)}});
}

}  // namespace evoterra::detail
