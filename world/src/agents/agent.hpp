#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "agents/plan.hpp"
#include "evoterra/world/chunk.hpp"
#include "evoterra/world/height_source.hpp"

namespace evoterra {
class Registry;
class Settings;
}  // namespace evoterra

namespace evoterra::world {

class Ground;

/// All that an agent may know while it plans. None of it depends on the order of requests.
struct Surroundings {
  const Parameters& parameters;
  const HeightSource& source;

  /// The plan of any region, as the agents before this one leave it.
  std::function<std::shared_ptr<const Plan>(Region)> earlier_plan;
};

/// A chunk while it is being built.
struct Site {
  const Parameters& parameters;
  const Ground& ground;
  Box box;  ///< What it covers, in the world's coordinates.
  std::span<const std::shared_ptr<const Plan>> plans;  ///< Of the regions that it lies in.
};

/// One step in the making of cities: it adds to a region's plan, or to a chunk.
struct Agent {
  std::function<void(Plan&, const Surroundings&)> plan;
  std::function<void(const Site&, Chunk&)> build;
  std::string_view name;  ///< Is set by add_agents.
};

/// Each reads its settings, and has a file of its own and a line in agent.cpp.
namespace agents {
Agent prepare(Settings& settings);
Agent cities(Settings& settings);
Agent streets(Settings& settings);
Agent highways(Settings& settings);
Agent intersections(Settings& settings);
Agent blocks(Settings& settings);
Agent buildings(Settings& settings);
Agent cleanup(Settings& settings);
Agent models(Settings& settings);
}  // namespace agents

void add_agents(Registry& registry);

/// Reads the key "agents", and refuses an order that cannot work.
std::vector<Agent> read_agents(Settings& settings);

}  // namespace evoterra::world
