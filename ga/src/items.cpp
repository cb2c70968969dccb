#include "items.hpp"

#include <algorithm>

namespace evoterra::ga {
namespace {

std::string_view without_blanks(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

}  // namespace

std::vector<std::string_view> items_of(std::string_view list) {
  list = without_blanks(list);
  if (list.starts_with('[') && list.ends_with(']')) {
    list = without_blanks(list.substr(1, list.size() - 2));
  }
  // Where there are commas they alone separate, so that "0,5 1,5" is not taken for four numbers.
  const std::string_view separators = list.find(',') == std::string_view::npos ? " \t\r\n" : ",";
  std::vector<std::string_view> items;
  while (!list.empty()) {
    const std::size_t end = std::min(list.find_first_of(separators), list.size());
    items.push_back(without_blanks(list.substr(0, end)));
    list = without_blanks(list.substr(std::min(end + 1, list.size())));
  }
  return items;
}

}  // namespace evoterra::ga
