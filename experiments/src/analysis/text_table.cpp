#include "evoterra/experiments/detail/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <string_view>

#include "evoterra/io/detail/latex_text.hpp"
#include "evoterra/io/detail/warning.hpp"

namespace evoterra::detail {
namespace {

bool is_one_of(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

bool reads_as_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error != std::errc::invalid_argument && end == text.end();
}

std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte < ' ' || byte == 127; }, ' ');
  return text;
}

std::string markdown_cell(const std::string& cell) {
  const auto is_in_word = [&](std::size_t i) {
    return i < cell.size() && std::isalnum(static_cast<unsigned char>(cell[i])) != 0;
  };
  std::string text;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    // Some signs are markup only in some places, and are common in names and figures.
    const bool emphasises = cell[i] == '_' && !(is_in_word(i - 1) && is_in_word(i + 1));
    const bool links = cell[i] == '(' && i > 0 && cell[i - 1] == ']';
    if (emphasises || links || is_one_of(cell[i], "\\`*|~$")) text += '\\';
    if (cell[i] == '<') {
      text += "&lt;";
    } else if (cell[i] == '&') {
      text += "&amp;";
    } else {
      text += cell[i];
    }
  }
  return on_one_line(text);
}

std::string latex_cell(const std::string& cell) { return latex_text(on_one_line(cell)); }

std::string csv_cell(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of(" \t\r\n");
  const bool is_formula =
      first != std::string::npos && is_one_of(cell[first], "=+-@") && !reads_as_number(cell);
  std::string text = is_formula ? "'" : "";
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return text + cell;
  for (const char letter : cell) text.append(letter == '"' ? 2 : 1, letter);
  return '"' + text + '"';
}

std::size_t letters_in(const std::string& utf8) {
  return std::ranges::count_if(utf8, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

template <class Escape>
TextRows escaped(TextRows rows, Escape escape) {
  for (std::vector<std::string>& row : rows) std::ranges::transform(row, row.begin(), escape);
  return rows;
}

/// The markup of one format.
struct EmphasisMarkup {
  std::string_view before_best, after_best, after_like_best;
};

TextRows emphasised(TextRows rows, const Emphases& emphases, EmphasisMarkup markup) {
  for (const auto& [place, emphasis] : emphases) {
    std::string& cell = rows[place.first][place.second];
    if (emphasis == Emphasis::best) cell.insert(0, markup.before_best);
    cell += emphasis == Emphasis::best ? markup.after_best : markup.after_like_best;
  }
  return rows;
}

/// Makes the cells of a column equally wide, apart from very long ones such as genomes.
TextRows padded(TextRows rows) {
  constexpr std::size_t widest = 60;
  for (std::size_t i = 0; i < rows.front().size(); ++i) {
    std::size_t width = 0;
    for (const auto& row : rows) width = std::max(width, std::min(widest, letters_in(row[i])));
    for (auto& row : rows) row[i].append(width - std::min(width, letters_in(row[i])), ' ');
  }
  return rows;
}

std::string line_of(const std::vector<std::string>& cells, std::string_view between) {
  std::string line = cells.front();
  for (std::size_t i = 1; i < cells.size(); ++i) line.append(between).append(cells[i]);
  return line;
}

std::string terminal_table(const TextRows& rows) {
  std::string text;
  for (const auto& row : padded(escaped(rows, on_one_line))) {
    const std::string line = line_of(row, "  ");
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string markdown_table(const TextRows& rows, const Emphases& emphases) {
  TextRows cells = emphasised(escaped(rows, markdown_cell), emphases, {"**", "**", "†"});
  cells.emplace(cells.begin() + 1, rows.front().size(), "---");
  cells = padded(std::move(cells));
  for (std::string& rule : cells[1]) std::ranges::fill(rule, '-');
  std::string text;
  for (const auto& row : cells) text += "| " + line_of(row, " | ") + " |\n";
  return text;
}

std::string latex_table(const TextRows& rows, const Emphases& emphases) {
  const TextRows cells = padded(emphasised(escaped(rows, latex_cell), emphases,
                                           {R"(\textbf{)", "}", R"(\rlap{$^\dagger$})"}));
  std::string text = "\\begin{tabular}{" + std::string(rows.front().size(), 'r') + "}\n\\hline\n";
  for (const auto& row : cells) {
    text += line_of(row, " & ") + " \\\\\n" + (&row == cells.data() ? "\\hline\n" : "");
  }
  const std::string definitions = latex_definitions(text);
  if (!definitions.empty()) {
    warn_once(
        "the table has characters that pdfLaTeX may show as code points, such as [U+4E2D]; XeLaTeX "
        "and LuaLaTeX show all that their font has");
  }
  return definitions + text + "\\hline\n\\end{tabular}\n";
}

std::string csv_table(const TextRows& rows) {
  std::string text;
  for (const auto& row : escaped(rows, csv_cell)) text += line_of(row, ",") + '\n';
  return text;
}

}  // namespace

std::string formatted(const TextRows& rows, TableFormat format, const Emphases& emphases) {
  if (format == TableFormat::markdown) return markdown_table(rows, emphases);
  if (format == TableFormat::latex) return latex_table(rows, emphases);
  return format == TableFormat::csv ? csv_table(rows) : terminal_table(rows);
}

std::string remark(const std::string& text, TableFormat format) {
  if (text.empty() || format == TableFormat::csv) return "";
  if (format == TableFormat::markdown) return '\n' + markdown_cell(text) + '\n';
  return (format == TableFormat::latex ? "% " : "") + on_one_line(text) + '\n';
}

std::string rounded(double value, int digits) {
  if (std::isnan(value)) return "-";
  const std::string text = fmt::format("{:.{}g}", value, digits);
  const bool is_count = text.find("e+") != std::string::npos && std::abs(value) < 1e12;
  return is_count ? fmt::format("{:.0f}", value) : text;
}

std::string exact(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

}  // namespace evoterra::detail
