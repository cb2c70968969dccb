#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace evoterra::detail {

/// The headings, and then the rows.
using TextRows = std::vector<std::vector<std::string>>;

enum class TableFormat : std::uint8_t { terminal, markdown, csv, latex };

enum class Emphasis : std::uint8_t { best, like_best };

/// By row and column. Markdown and LaTeX show them: in bold, and with a dagger.
using Emphases = std::map<std::pair<std::size_t, std::size_t>, Emphasis>;

/// Whatever a cell holds stays text in that format: no markup, no formula, no command.
std::string formatted(const TextRows& rows, TableFormat format, const Emphases& emphases = {});

/// A sentence below a table. CSV has no place for one.
std::string remark(const std::string& text, TableFormat format);

/// To this many significant digits, but a count keeps all of its own. NaN is "-".
std::string rounded(double value, int digits);

/// The shortest text that reads back as the same number. NaN is empty.
std::string exact(double value);

}  // namespace evoterra::detail
