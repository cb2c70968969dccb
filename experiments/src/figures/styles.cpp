#include "figures/figure.hpp"

namespace evoterra::detail {
namespace {

bool continues_letter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// As a share of the font's size.
double letter_width(char byte) {
  const auto is_in = [&](std::string_view letters) { return letters.find(byte) != letters.npos; };
  if (continues_letter(byte)) return 0.15;
  if (is_in(" .,:;!|'ijlftI/[]")) return 0.28;
  if (is_in("r()-{}\"")) return 0.34;
  if (is_in("mwMW@%")) return 0.87;
  return byte >= 'A' && byte <= 'Z' ? 0.7 : 0.56;
}

}  // namespace

Style series_style(std::size_t series) {
  constexpr std::array colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                               "#d55e00", "#56b4e9", "#333333"};
  const std::array<std::vector<double>, colours.size()> dashes{{{},
                                                                {4.5, 1.5},
                                                                {1.2, 1.5},
                                                                {5, 1.5, 1.2, 1.5},
                                                                {2.5, 2},
                                                                {8, 1.5},
                                                                {4, 1.2, 1, 1.2, 1, 1.2}}};
  return {colours[series % colours.size()],
          dashes[(series + series / colours.size()) % dashes.size()], "os^Dv"[series % 5], 1.2};
}

double text_width(std::string_view text) {
  double width = 0;
  for (const char byte : text) width += letter_width(byte);
  return width * figure_font_size;
}

std::string fitted_text(std::string text, double width) {
  if (text_width(text) <= width) return text;
  double room = width / figure_font_size - 1;
  std::size_t end = 0;
  while (end < text.size() && (room -= letter_width(text[end])) > 0) ++end;
  while (end > 0 && continues_letter(text[end])) --end;
  text.resize(end);
  return text + "…";
}

}  // namespace evoterra::detail
