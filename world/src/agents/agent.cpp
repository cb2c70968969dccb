#include "agents/agent.hpp"

#include <fmt/core.h>

#include "evoterra/framework/registry.hpp"

namespace evoterra::world {
namespace {

constexpr Role<Agent> agent_role{"agent"};

struct AgentKind {
  std::string_view name;
  Agent (*make)(Settings&);
  std::string_view needs;   ///< An agent that must come before it.
  std::string_view before;  ///< An agent that must not.
  std::string_view help;
};

/// In their default order.
constexpr auto agent_kinds = std::to_array<AgentKind>({
    {"prepare", agents::prepare, "", "", "Finds a region's accessible ground"},
    {"cities", agents::cities, "prepare", "", "Places a city on accessible ground"},
    {"streets", agents::streets, "cities", "", "Lays a Manhattan grid of streets"},
    {"highways", agents::highways, "streets", "cleanup", "Joins nearby cities by Bezier curves"},
    {"intersections", agents::intersections, "streets", "", "Finds where roads meet"},
    {"blocks", agents::blocks, "intersections", "cleanup", "Finds the land between streets"},
    {"buildings", agents::buildings, "blocks", "cleanup", "Fills blocks with buildings"},
    {"cleanup", agents::cleanup, "intersections", "", "Trims dead ends and merges junctions"},
    {"models", agents::models, "", "", "Sets the roads and buildings on the terrain"},
});

}  // namespace

void add_agents(Registry& registry) {
  for (const AgentKind& kind : agent_kinds) {
    registry.add(agent_role, kind.name, kind.help, [&kind](Settings& settings) {
      Agent agent = kind.make(settings);
      agent.name = kind.name;
      return agent;
    });
  }
}

std::vector<Agent> read_agents(Settings& settings) {
  std::string names;
  for (const AgentKind& kind : agent_kinds) names += fmt::format(",\"{}\"", kind.name);
  settings.suggest(fmt::format("{{\"agents\": [{}]}}", names.substr(1)));
  std::vector<Agent> chosen =
      settings.parts(agent_role, "agents", "The steps that make cities, in their order");

  for (auto agent = chosen.begin(); agent != chosen.end(); ++agent) {
    const auto follows = [&](std::string_view name) {
      return std::any_of(chosen.begin(), agent, [&](const Agent& one) { return one.name == name; });
    };
    const auto require = [&](bool condition, std::string_view what, std::string_view other) {
      settings.check(condition, fmt::format("agents[{}]", agent - chosen.begin()),
                     fmt::format(R"("{}" {} "{}")", agent->name, what, other));
    };
    const AgentKind& kind = *std::find_if(agent_kinds.begin(), agent_kinds.end(),
                                          [&](const auto& one) { return one.name == agent->name; });
    require(!follows(kind.name), "may stand only once, but follows another", kind.name);
    require(kind.needs.empty() || follows(kind.needs), "must come after", kind.needs);
    require(!follows(kind.before), "must come before", kind.before);
    require(!follows("models"), "must come before", "models");
  }
  return chosen;
}

}  // namespace evoterra::world
