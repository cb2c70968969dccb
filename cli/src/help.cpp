// The --help of a subcommand.
#include <fmt/core.h>

#include <algorithm>

#include "command_line.hpp"
#include "wrapping.hpp"

namespace evoterra::cli {
namespace {

std::string default_in_words(const detail::Value& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value.held)) return std::to_string(*whole);
  if (const auto* number = std::get_if<double>(&value.held)) return fmt::format("{}", *number);
  const auto* text = std::get_if<std::string>(&value.held);
  return text != nullptr ? *text : "";
}

}  // namespace

std::string CommandLine::help() const {
  std::vector<std::string> usage, forms;
  std::size_t widest = 0;
  for (const Entry& entry : entries_) {
    const bool has_value = !entry.name.empty() && !entry.placeholder.empty();
    const std::string value = has_value ? ' ' + entry.placeholder : "";
    const std::string letter{'-', entry.letter};
    const std::string brief = (entry.letter != 0 ? letter : entry.title()) + value;
    usage.push_back(fmt::format("{}{}", entry.rule.is_required ? brief : fmt::format("[{}]", brief),
                                entry.repeats() ? "..." : ""));
    forms.push_back(
        fmt::format("{}{}{}", entry.letter != 0 ? letter + ", " : "", entry.title(), value));
    widest = std::max(widest, forms.back().size());
  }

  std::string text = "Usage: evoterra " + command_;
  append_wrapped(text, usage, text.size() + 1);
  text += fmt::format("\n{}.\n{}", summary_, entries_.empty() ? "" : "\n");
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Entry& entry = entries_[i];
    std::vector<std::string> words = words_of(entry.help);
    const std::string standard = entry.rule.is_required ? "" : default_in_words(entry.value);
    if (!standard.empty()) words.push_back(fmt::format("(default: {})", standard));
    text += fmt::format("  {:{}} ", forms[i], widest);
    append_wrapped(text, words, widest + 4);
  }
  return text;
}

}  // namespace evoterra::cli
