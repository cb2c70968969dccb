// A small genome with its space, operators and problem: all that a plug-in consists of.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "evoterra/framework/plugin.hpp"
#include "evoterra/framework/space.hpp"

namespace counting {

using namespace evoterra;

/// No vector of numbers, so checkpoints hold it as text.
struct Word {
  std::string letters;

  std::size_t size() const { return letters.size(); }
  std::uint64_t hash() const { return std::hash<std::string>{}(letters); }
  friend bool operator==(const Word&, const Word&) = default;
};

struct Words {
  using Genome = Word;
  static constexpr std::string_view name = "word";
  std::size_t length = 12;

  static std::string text(const Word& word) { return word.letters; }
  Word parse(std::string_view text) const {
    if (text.size() != length) throw InputError("expected " + std::to_string(length) + " letters");
    return {std::string(text)};
  }
  static std::string defaults() {
    return R"({"algorithm": {"initialization": "letters", "crossover": "splice",
                             "mutation": {"type": "letter", "probability": 0.5}}})";
  }
};

inline char any_letter(Random& random) { return static_cast<char>(random.between('a', 'z')); }

struct RandomWord {
  std::size_t length = 12;

  Word operator()(Random& random) const {
    Word word{std::string(length, ' ')};
    for (char& letter : word.letters) letter = any_letter(random);
    return word;
  }
  void declare(Settings& /*settings*/, const Words& space) { length = space.length; }
};

struct Splice {
  void operator()(Word& child, const Word& mate, Random& random) const {
    const std::size_t cut = random.below(child.size());
    child.letters = child.letters.substr(0, cut) + mate.letters.substr(cut);
  }
};

struct ChangeLetter {
  void operator()(Word& word, Random& random) const {
    const char letter = any_letter(random);
    word.letters[random.below(word.size())] = letter;
  }
};

/// The fitness is the number of letters that are not "a", plus any noise.
struct CountLetters {
  using Genome = Word;
  std::size_t length = 12;
  double noise = 0;
  bool highest = false;

  double fitness(const Word& word, Seeds seeds) const {
    const auto others = word.size() - std::ranges::count(word.letters, 'a');
    return static_cast<double>(others) + noise * Random(seeds.evaluation).normal();
  }
  bool noisy() const { return noise > 0; }
  bool maximize() const { return highest; }
  Words space() const { return {length}; }
  static std::string defaults() {
    return R"({"algorithm": {"population": 20}, "stop": {"generations": 30, "fitness": 0}})";
  }
  static std::vector<Metric> metrics(const Word& word) {
    return {{"first", static_cast<double>(word.letters.front())}};
  }

  void declare(Settings& settings) {
    settings.add("length", length, between(1, 100), "Letters in a word");
    settings.add("noise", noise, at_least(0), "The standard deviation of a score");
    settings.add("maximize", highest, "Whether higher is better");
  }
};

inline Registry registry() {
  Registry registry;
  add_space<Words>(registry);
  registry.add(roles::initialization<Words>, "letters", "Random letters", RandomWord{});
  registry.add(roles::crossover<Words>, "splice", "One parent's start, the other's end", Splice{});
  registry.add(roles::mutation<Words>, "letter", "Changes one letter", ChangeLetter{});
  registry.add(roles::problem, "count", "Counts the letters that are not a", CountLetters{});
  return registry;
}

}  // namespace counting
