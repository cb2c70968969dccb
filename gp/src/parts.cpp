// The operators' names and settings.

#include <algorithm>
#include <map>

#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/framework/detail/weighted_mutation.hpp"
#include "evoterra/framework/space.hpp"
#include "evoterra/gp/operators.hpp"
#include "evoterra/gp/roles.hpp"
#include "fitting/parts.hpp"
#include "variants.hpp"

namespace evoterra::gp {
namespace {

void declare_depth(Settings& settings, std::array<int, 2>& depth, std::string_view help) {
  settings.add("depth", depth, between(0, largest_limits.depth).or_single(), help);
  settings.check(depth[0] <= depth[1], "depth", "the least depth must come first, as in [2, 6]");
}

/// The usual probability of 1 would leave no room for the default crossover.
template <class Operator>
Mutation<Program> tree_mutation(Settings& settings, const Space& space) {
  return {evoterra::detail::configured(Operator{}, settings, space), 0.3};
}

Mutation<Program> constant_mutation(Settings& settings, const Space& space) {
  return {evoterra::detail::configured(ConstantMutation{.space = space}, settings, space), 0.3};
}

void add_shaping_functions(Registry& registry) {
  const std::map<std::string, std::string_view> help{
      {"min", "The lesser of two values"},
      {"max", "The greater of two values"},
      {"abs", "The value without its sign"},
      {"smoothstep", "Rises smoothly from 0 at 0 to 1 at 1, and is level beyond"},
      {"mix", "mix(a,b,t) is a at t = 0 and b at t = 1, and linear in t"}};
  for (const Function& function : detail::shaping_functions()) {
    registry.add_replaceable(roles::function, function.name, help.at(function.name), function);
  }
}

}  // namespace

void RandomProgram::declare(Settings& settings, const Space& context) {
  space = context;
  declare_depth(settings, depth, "The least and the greatest depth of a first program");
  // Programs grow as they evolve, by more than any setting tells.
  constexpr int usual_nodes = 100;
  const double nodes = std::min(space.limits.size, usual_nodes);
  evoterra::detail::StatedMemory& stated = evoterra::detail::stated_memory(settings);
  stated.individual = nodes * sizeof(Node);
  stated.genome_text = nodes * 8;
}

void SubtreeCrossover::declare(Settings& settings, const Space& context) {
  space = context;
  settings.add("function_bias", function_bias, between(0, 1),
               "The chance that a point is drawn from the functions, not from all nodes");
}

void SubtreeMutation::declare(Settings& settings, const Space& context) {
  space = context;
  declare_depth(settings, depth, "The least and the greatest depth of the new subtree");
}

void InsertionMutation::declare(Settings& settings, const Space& context) {
  space = context;
  declare_depth(settings, depth, "The least and the greatest depth of the other arguments");
}

void ConstantMutation::declare(Settings& settings) {
  settings.add("scale", scale, above(0), "The standard deviation of the change");
}

void add_programs(Registry& registry) {
  using enum RandomProgram::Method;
  add_space<Space>(registry);
  registry.add(roles::initialization<Space>, "full", "Trees whose branches all have one depth",
               RandomProgram{.method = full});
  registry.add(roles::initialization<Space>, "grow", "Trees whose branches may end early",
               RandomProgram{.method = grow});
  registry.add(roles::initialization<Space>, "ramped_half_and_half",
               "Full and grown trees, over a range of depths", RandomProgram{});
  registry.add_replaceable(roles::initialization<Space>, "variants",
                           "Given programs, with a new field for each noise", ProgramVariants{});
  registry.add(roles::crossover<Space>, "subtree", "Replaces a subtree by one of the mate's",
               SubtreeCrossover{});
  registry.add(roles::mutation<Space>, "subtree", "Replaces a subtree by a newly grown one",
               tree_mutation<SubtreeMutation>);
  registry.add(roles::mutation<Space>, "point",
               "Replaces one node by another that takes as many arguments",
               tree_mutation<PointMutation>);
  registry.add(roles::mutation<Space>, "constant",
               "Adds a normal deviate to one constant or parameter", constant_mutation);
  registry.add_replaceable(roles::mutation<Space>, "insertion",
                           "Puts a new function above a subtree", tree_mutation<InsertionMutation>);
  registry.add_replaceable(roles::mutation<Space>, "removal",
                           "Replaces a function by one of its arguments",
                           tree_mutation<RemovalMutation>);
  registry.add_replaceable(roles::mutation<Space>, "hoist",
                           "Replaces a function by any subtree below it",
                           tree_mutation<HoistMutation>);
  registry.add_replaceable(
      roles::mutation<Space>, "weighted",
      "One of several mutations, drawn by their weights; a bare list is short for it",
      tree_mutation<evoterra::detail::WeightedMutation<Space>>);
  add_shaping_functions(registry);
  detail::add_matched_operators(registry);
  detail::add_size_layers(registry);
}

}  // namespace evoterra::gp
