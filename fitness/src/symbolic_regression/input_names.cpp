#include "symbolic_regression/input_names.hpp"

#include <set>
#include <utility>

#include "evoterra/io/detail/csv/names.hpp"

namespace evoterra::fitness {
namespace {

/// Keeps digits, underscores and letters of any script. Anything else between them becomes "_".
std::string joined_words(std::string name) {
  for (std::size_t at = 0; (at = name.find("\u00A0", at)) != name.npos;)
    name[at] = name[at + 1] = ' ';
  std::string word;
  bool after_gap = false;
  for (const unsigned char letter : name) {
    const bool kept = letter >= 0x80 || letter == '_' || (letter >= '0' && letter <= '9') ||
                      (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z');
    if (kept && after_gap && !word.empty()) word += '_';
    if (kept) word += static_cast<char>(letter);
    after_gap = !kept;
  }
  return word;
}

bool could_be_read_as_number(std::string word) {
  for (char& letter : word) letter = static_cast<char>(letter | ('a' - 'A'));
  return word.empty() || (word[0] >= '0' && word[0] <= '9') || word == "nan" || word == "inf" ||
         word == "infinity";
}

}  // namespace

std::string name_in_programs(const std::string& column) {
  const std::string name = joined_words(column);
  return could_be_read_as_number(name) ? '_' + name : name;
}

std::vector<gp::Input> inputs_for(const std::vector<std::string>& columns,
                                  const std::vector<gp::Function>& functions) {
  std::set<std::string> taken;
  for (const gp::Function& function : functions) taken.insert(function.name);
  std::vector<gp::Input> inputs(columns.size());
  // Names that need no change come first, so that no changed one takes theirs.
  for (const bool may_change : {false, true}) {
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (!inputs[i].name.empty()) continue;
      std::string name = name_in_programs(columns[i]);
      while (taken.contains(name)) name += '_';
      if (!may_change && name != columns[i]) continue;
      inputs[i].name = *taken.insert(name).first;
    }
  }
  // A program is printed with the file's spelling of a name, and may be typed with the usual one.
  for (gp::Input& input : inputs) {
    std::string typed = joined_words(csv::as_typed(input.name));
    if (could_be_read_as_number(typed) || !taken.insert(typed).second) continue;
    input.text = std::exchange(input.name, std::move(typed));
  }
  return inputs;
}

}  // namespace evoterra::fitness
