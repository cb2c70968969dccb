#include "figures/svg_canvas.hpp"

#include <fmt/core.h>

#include "evoterra/io/detail/json.hpp"
#include "evoterra/io/detail/json_text.hpp"

namespace evoterra::detail {
namespace {

constexpr double to_baseline = 0.35 * figure_font_size;

/// XML has no way to write a control character, U+FFFE, U+FFFF, or bytes that are not UTF-8.
std::string xml_text(std::string_view raw) {
  std::string utf8 = Json::parse(json_string(raw)).get<std::string>();
  for (const std::string_view banned : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (auto at = utf8.find(banned); at != std::string::npos; at = utf8.find(banned, at)) {
      utf8.replace(at, banned.size(), " ");
    }
  }
  std::string text;
  for (const char byte : utf8) {
    if (byte == '<' || byte == '>' || byte == '&') {
      text += byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : "&amp;";
    } else {
      text += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
  return text;
}

std::string_view marker_path(char marker) {
  if (marker == 's') return "m-1.4-1.4h2.8v2.8h-2.8z";
  if (marker == '^') return "m0-2l1.9 3.3h-3.8z";
  if (marker == 'D') return "m0-2l2 2-2 2-2-2z";
  if (marker == 'v') return "m0 2l1.9-3.3h-3.8z";
  return "m-1.6 0a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0z";
}

std::string path_data(const Mark& mark) {
  std::string data;
  for (const auto& [x, y] : mark.points) {
    if (mark.shape == Mark::Shape::dots) {
      data += fmt::format("M{:.2f} {:.2f}{}", x, y, marker_path(mark.style.marker));
    } else if (mark.shape == Mark::Shape::steps && !data.empty()) {
      data += fmt::format("H{:.2f}V{:.2f}", x, y);
    } else {
      data += fmt::format("{}{:.2f} {:.2f}", data.empty() ? 'M' : 'L', x, y);
    }
  }
  return data;
}

std::string paint_attributes(const Mark& mark) {
  const Style& style = mark.style;
  if (mark.shape == Mark::Shape::area || mark.shape == Mark::Shape::dots) {
    return fmt::format(R"(fill="{}" fill-opacity="{}")", style.colour, style.opacity);
  }
  std::string text =
      fmt::format(R"(fill="none" stroke="{}" stroke-width="{}")", style.colour, style.width);
  if (style.opacity < 1) text += fmt::format(R"( stroke-opacity="{}")", style.opacity);
  std::string dashes;
  for (const double dash : style.dashes) dashes += fmt::format(" {}", dash);
  return dashes.empty() ? text : fmt::format(R"({} stroke-dasharray="{}")", text, dashes.substr(1));
}

}  // namespace

void SvgCanvas::draw(const Mark& mark) {
  if (mark.points.empty()) return;
  if (mark.shape == Mark::Shape::text) {
    text(mark.points.front(), mark.text, mark.anchor);
    return;
  }
  elements_ += fmt::format(R"(<path {} d="{}")", paint_attributes(mark), path_data(mark));
  elements_ += mark.text.empty() ? "/>\n" : "><title>" + xml_text(mark.text) + "</title></path>\n";
}

void SvgCanvas::line(FigurePoint from, FigurePoint to, const Style& style) {
  draw({Mark::Shape::line, {from, to}, style});
}

void SvgCanvas::text(FigurePoint at, std::string_view text, Mark::Anchor anchor,
                     std::string_view exponent) {
  if (text.empty()) return;
  constexpr std::array anchors{"start", "middle", "end"};
  elements_ +=
      fmt::format(R"(<text x="{:.2f}" y="{:.2f}" text-anchor="{}">{})", at[0], at[1] + to_baseline,
                  anchors.at(static_cast<std::size_t>(anchor)), xml_text(text));
  if (!exponent.empty()) {
    elements_ += fmt::format(R"(<tspan dy="-3" font-size="6">{}</tspan>)", exponent);
  }
  elements_ += "</text>\n";
}

void SvgCanvas::axis_label(FigurePoint centre, std::string_view text, bool is_upright) {
  if (text.empty()) return;
  elements_ += fmt::format(
      R"svg(<text class="axis" transform="translate({:.2f} {:.2f}) rotate({})" y="{:.2f}" )svg"
      "text-anchor=\"middle\">{}</text>\n",
      centre[0], centre[1], is_upright ? -90 : 0, to_baseline, xml_text(text));
}

void SvgCanvas::tiles(std::span<const std::array<FigurePoint, 2>> corners,
                      std::string_view colour) {
  std::string data;
  for (const auto& [from, to] : corners) {
    data +=
        fmt::format("M{0:.2f} {1:.2f}H{2:.2f}V{3:.2f}H{0:.2f}z", from[0], from[1], to[0], to[1]);
  }
  // Without the stroke, viewers show seams between the tiles.
  elements_ += fmt::format(
      "<path class=\"cells\" fill=\"{0}\" stroke=\"{0}\" stroke-width=\"0.2\" d=\"{1}\"/>\n",
      colour, data);
}

std::string SvgCanvas::picture(double width, double height, std::string_view description) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.2f}pt" height="{1:.2f}pt" )"
      R"(viewBox="0 0 {0:.2f} {1:.2f}" role="img" font-family="Helvetica, Arial, sans-serif" )"
      R"(font-size="{2}" stroke-linejoin="round">)"
      "\n<desc>{3}</desc>\n"
      R"(<rect width="{0:.2f}" height="{1:.2f}" fill="#ffffff"/>)"
      "\n{4}</svg>\n",
      width, height, figure_font_size, xml_text(description), elements_);
}

}  // namespace evoterra::detail
