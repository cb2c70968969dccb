#include "genomes.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace evoterra::python {
namespace {

using Description = nlohmann::ordered_json;

/// One range for each gene, or one for all if they are the same. An infinite end prints as null.
template <class RangeOf>
Description ranges_of(std::size_t length, const RangeOf& range_of) {
  std::size_t same = 0;
  while (same < length && range_of(same) == range_of(0)) ++same;
  Description ranges = Description::array();
  for (std::size_t i = 0; i < (same == length ? 1 : length); ++i) ranges.push_back(range_of(i));
  return ranges;
}

Description vectors_of(std::string_view type, std::size_t length, Description bounds) {
  return {{"type", type}, {"length", length}, {"bounds", std::move(bounds)}};
}

Description described(const ga::RealSpace& space) {
  const auto limit = [&](std::size_t gene) { return space.limit(gene); };
  Description description = vectors_of("real", space.length, ranges_of(space.length, limit));
  description["start"] = space.ranges;
  return description;
}

Description described(const ga::BitSpace& space) {
  return vectors_of("bits", space.length, Description::array({{0, 1}}));
}

Description described(const ga::IntegerSpace& space) {
  return vectors_of("integer", space.length, space.ranges);
}

Description described(const ga::PermutationSpace& space) {
  return vectors_of("permutation", space.length, Description::array({{0, space.length - 1}}));
}

Description described(const ga::Variable& variable) {
  const ga::GeneRange& range = variable.range;
  if (!variable.choices.empty()) {
    Description choices = Description::array();
    for (const ga::Choice& one : variable.choices) choices.push_back(Description::parse(one.json));
    return {{"choice", choices}};
  }
  if (range.is_discrete()) {
    return {{"integer",
             {static_cast<std::int64_t>(range.lowest), static_cast<std::int64_t>(range.highest)}}};
  }
  const bool is_logarithmic = range.kind == ga::GeneRange::Kind::logarithmic;
  return {{is_logarithmic ? "log_uniform" : "uniform", {range.lowest, range.highest}}};
}

Description described(const ga::MixedSpace& space) {
  const auto range = [&](std::size_t i) {
    return std::array{space.gene(i).lowest, space.gene(i).highest};
  };
  Description description = vectors_of("mixed", space.length, ranges_of(space.length, range));
  for (const ga::Variable& variable : space.variables()) {
    description["variables"][variable.name] = described(variable);
  }
  return description;
}

Description described(const gp::Space& space) {
  Description description{
      {"type", "program"}, {"max_depth", space.limits.depth}, {"max_size", space.limits.size}};
  for (const gp::Input& input : space.primitives->inputs) {
    description["inputs"].push_back(input.name);
  }
  for (const gp::Node& node : space.terminals) {
    const bool is_constant = node.kind == gp::Node::Kind::constant;
    if (node.kind == gp::Node::Kind::function) continue;  // Its text needs parameters.
    description["terminals"].push_back(is_constant ? "constant" : space.text({node}));
  }
  for (const gp::Node& node : space.functions) {
    const gp::Function& function = space.primitives->functions[node.symbol];
    if (!function.parametric) description["functions"][function.name] = function.arity;
  }
  return description;
}

template <class T>
py::object array_as(const std::vector<double>& values, const std::vector<std::size_t>& shape) {
  py::array_t<T> array(shape);
  std::ranges::transform(values, array.mutable_data(),
                         [](double value) { return static_cast<T>(value); });
  return array;
}

}  // namespace

Genomes::Genomes(const AnySpace& space, std::size_t expected_count) {
  std::visit(
      [&]<class Space>(const Space& own) {
        if constexpr (std::is_same_v<Space, gp::Space>) {
          primitives_ = own.primitives;
        } else {
          shape_ = {own.length};
          are_whole_ = std::is_integral_v<typename Space::Genome::value_type>;
          genes_.reserve(expected_count * own.length);
        }
      },
      space);
}

Genomes::Genomes(std::vector<double> heights, std::size_t rows, std::size_t columns)
    : count_(heights.size() / (rows * columns)),
      shape_{rows, columns},
      genes_(std::move(heights)) {}

py::object Genomes::all() const {
  if (primitives_) {
    py::list list;
    for (const gp::Program& program : programs_) list.append(HeldProgram{program, primitives_});
    return list;
  }
  std::vector<std::size_t> shape = shape_;
  shape.insert(shape.begin(), count_);
  return array(shape);
}

py::object Genomes::only() const {
  return primitives_ ? py::cast(HeldProgram{programs_.front(), primitives_}) : array(shape_);
}

py::object Genomes::array(const std::vector<std::size_t>& shape) const {
  return are_whole_ ? array_as<std::int64_t>(genes_, shape) : array_as<double>(genes_, shape);
}

std::string description_of(const AnySpace& space) {
  const Description description = std::visit([](const auto& own) { return described(own); }, space);
  return description.dump(-1, ' ', false, Description::error_handler_t::replace);
}

}  // namespace evoterra::python
