// Genomes of named variables of several kinds, and their space.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/ga/relaxation.hpp"

namespace evoterra::ga {

struct Choice {
  std::string json;
  std::string text;   ///< A string without its quotes, and anything else as JSON.
  double number = 0;  ///< NaN if it is neither a number nor true or false.
};

struct Variable {
  std::string name;
  GeneRange range;  ///< Whole, for choices that are numbers in rising or falling order.
  std::vector<Choice> choices;
};

/// A gene for each variable, in their order. That of a choice is its position in the list.
struct MixedVector : std::vector<double> {
  /// A variable's value. Each throws InputError if no variable of that name has such a value.
  double number(std::string_view name) const;
  std::int64_t integer(std::string_view name) const;
  const std::string& text(std::string_view name) const;

  std::shared_ptr<const std::vector<Variable>> variables;
};

class MixedSpace {
 public:
  using Genome = MixedVector;
  static constexpr std::string_view name = "ga::mixed";
  static constexpr std::string_view type = "mixed";

  MixedSpace() = default;
  /// From the JSON of problem.genome.variables. Throws InputError.
  explicit MixedSpace(std::string_view json);

  const std::vector<Variable>& variables() const { return *variables_; }
  const GeneRange& gene(std::size_t number) const { return variables()[number].range; }

  /// The genome whose genes all have their lowest value.
  MixedVector lowest() const;

  /// A JSON object, from names to values.
  std::string text(const MixedVector& genome) const;
  MixedVector parse(std::string_view text) const;
  void check(const MixedVector& genome) const;
  static std::string defaults();

  std::size_t length = 0;  ///< The number of variables.

 private:
  std::shared_ptr<const std::vector<Variable>> variables_ =
      std::make_shared<const std::vector<Variable>>();
};

}  // namespace evoterra::ga
