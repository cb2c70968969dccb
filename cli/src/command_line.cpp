#include "command_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <cmath>

#include "evoterra/framework/detail/reading.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/simd/detail/dispatch.hpp"
#include "output.hpp"

namespace evoterra::cli {
namespace {

namespace po = boost::program_options;

/// Nothing, if `word` is not what `scalar` and `rule` accept.
std::optional<detail::Value> converted(const std::string& word, const detail::Shape& scalar,
                                       const Rule& rule) {
  if (scalar.scalar == detail::Shape::Scalar::text) {
    const bool known = rule.choices.empty() || std::ranges::count(rule.choices, word) > 0;
    return known && !word.empty() ? std::optional(detail::Value{word}) : std::nullopt;
  }
  double number = 0;
  const char* const end = word.data() + word.size();
  const auto read = std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, number);
  const bool whole = scalar.scalar == detail::Shape::Scalar::integer;
  if (read.ec != std::errc() || read.ptr != end || !std::isfinite(number) || number < rule.lowest ||
      number > rule.highest || (rule.lowest_excluded && number == rule.lowest) ||
      (whole && number != std::floor(number))) {
    return std::nullopt;
  }
  return whole ? detail::Value{static_cast<std::int64_t>(number)} : detail::Value{number};
}

}  // namespace

void CommandLine::insert(std::string_view names, Entry entry) {
  const std::size_t comma = names.find(',');
  entry.name = names.substr(0, comma);
  if (comma != std::string_view::npos) entry.letter = names.at(comma + 1);
  entry.rule.lowest = std::max(entry.rule.lowest, entry.shape.lowest);
  entry.rule.highest = std::min(entry.rule.highest, entry.shape.highest);
  entries_.push_back(std::move(entry));
}

void CommandLine::flag(std::string_view names, bool& value, std::string_view help) {
  add(names, "", value, anything(), help);
}

bool CommandLine::given(std::string_view name) const {
  return std::ranges::any_of(entries_, [&](const Entry& e) { return e.given && e.name == name; });
}

void CommandLine::refuse(std::string_view reason) const {
  throw InputError(fmt::format("{}\nSee: evoterra {} --help", reason, command_));
}

CommandLine::Entry& CommandLine::entry_for(const std::string& name, const std::string& word) {
  std::vector<std::string> known;
  for (Entry& entry : entries_) {
    if (entry.name == name && (!name.empty() || !entry.given || entry.repeats())) return entry;
    if (!entry.name.empty()) known.push_back(entry.title());
  }
  if (name.empty()) refuse(fmt::format("unexpected argument \"{}\"", word));
  known.emplace_back("--help");
  const std::string option = word.substr(0, word.find('='));
  refuse(fmt::format("unknown option \"{}\" ({})", option, detail::advice(option, known)));
}

void CommandLine::take(Entry& entry, const std::string& word) const {
  const bool again = std::exchange(entry.given, true);
  if (entry.placeholder.empty()) {
    entry.value = {true};
    return;
  }
  if (again && !entry.repeats()) refuse(entry.title() + " is given twice");
  // Boost takes whatever follows an option for its value, as negative numbers need.
  for (const Entry& other : entries_) {
    if (!entry.name.empty() && !other.name.empty() && word == other.title()) {
      refuse(fmt::format("{} needs a value: {}", entry.title(), entry.placeholder));
    }
  }

  detail::Shape scalar = entry.shape;
  scalar.lengths.clear();
  const std::optional<detail::Value> value = converted(word, scalar, entry.rule);
  if (!value) {
    refuse(fmt::format("{}: expected {}, but found \"{}\"", entry.title(),
                       detail::accepted(scalar, entry.rule), word));
  }
  if (!entry.repeats()) {
    entry.value = *value;
    return;
  }
  auto& values = std::get<std::vector<detail::Value>>(entry.value.held);
  if (!again) values.clear();
  values.push_back(*value);
}

void CommandLine::parse() {
  const auto options_end = std::ranges::find(words_, "--");
  if (std::any_of(words_.begin(), options_end,
                  [](const std::string& word) { return word == "--help" || word == "-h"; })) {
    print(help());
    throw HelpShown{};
  }
  try {
    simd::chosen();  // Refuses a bad EVOTERRA_KERNELS before any work is begun.
  } catch (const std::invalid_argument& error) {
    throw InputError(error.what());
  }

  // A placeholder in brackets is that of a value that may be left out.
  std::vector<std::string> words;
  for (auto word = words_.begin(); word != words_.end(); ++word) {
    const auto entry = std::ranges::find(entries_, *word, &Entry::title);
    const bool is_bare = word < options_end && entry != entries_.end() && !entry->name.empty() &&
                         entry->placeholder.starts_with('[') &&
                         (word + 1 == words_.end() || word[1].starts_with("--"));
    if (is_bare) {
      entry->given = true;
    } else {
      words.push_back(*word);
    }
  }

  po::options_description options;
  for (const Entry& entry : entries_) {
    if (entry.name.empty()) continue;
    const std::string names = entry.letter == 0 ? entry.name : entry.name + ',' + entry.letter;
    options.add_options()(names.c_str(), new po::untyped_value(entry.placeholder.empty()));
  }
  try {
    // A prefix that is guessed today would break scripts when a later release adds an option.
    const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
    const po::parsed_options parsed =
        po::command_line_parser(words).options(options).style(style).allow_unregistered().run();
    for (const po::option& option : parsed.options) {
      const std::string value = option.value.empty() ? "" : option.value.front();
      take(entry_for(option.string_key, option.unregistered ? option.original_tokens.at(0) : value),
           value);
    }
  } catch (const po::error& error) {
    refuse(error.what());
  }

  for (const Entry& entry : entries_) {
    if (entry.given) {
      entry.store(entry.value);
    } else if (entry.rule.is_required) {
      refuse(fmt::format("{} is missing ({})", entry.title(), entry.help));
    }
  }
}

}  // namespace evoterra::cli
