#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "evoterra/framework/algorithm.hpp"

namespace evoterra::detail {

/// The elites of an archive, in the order of their cells. Trees share their nodes, so a copy with a
/// few changes costs only the logarithm of the size.
class EliteTree {
 public:
  struct Entry {
    std::uint64_t cell = 0;
    std::shared_ptr<const void> individual;
  };

  std::size_t size() const;
  const void* at(std::size_t rank) const;
  const void* find(std::uint64_t cell) const;  ///< Null for an empty cell.
  std::vector<const void*> all() const;

  /// A tree in which `entries`, which are sorted by cell, are added or replace those there.
  EliteTree with(std::span<const Entry> entries) const;

  /// What an emitter keeps beside the elites. Copies of a tree share it.
  const StrategyState& emitter() const { return *emitter_; }
  void set_emitter(StrategyState state);

  /// A checkpoint holds the elites as a population instead.
  static auto fields(const EliteTree& self) { return since<3>(self.emitter()); }
  static auto fields(EliteTree& self) {
    self.set_emitter({});
    return since<3>(*self.emitter_);
  }

  struct Node;
  std::shared_ptr<const Node> root;

 private:
  std::shared_ptr<StrategyState> emitter_ = std::make_shared<StrategyState>();
};

/// Visits all individuals of an island of MAP-Elites: those of its tree, or else its population.
template <class Genome, class Visit>
void for_each_elite(const Island<Genome>& island, const Visit& visit) {
  const std::vector<const void*> elites = island.memory.template get<EliteTree>().all();
  for (const void* one : elites) visit(*static_cast<const Individual<Genome>*>(one));
  if (!elites.empty()) return;
  for (const Individual<Genome>& one : island.population) visit(one);
}

/// The same for an island of any algorithm.
template <class Genome, class Visit>
void for_each_individual(const Algorithm<Genome>& algorithm, const Island<Genome>& island,
                         const Visit& visit) {
  if (algorithm.traits.incremental_step) return for_each_elite(island, visit);
  for (const Individual<Genome>& one : island.population) visit(one);
}

/// Moves the individuals of a tree into the island's population.
template <class Genome>
void expand(Island<Genome>& island) {
  auto tree = island.memory.template get<EliteTree>();
  if (tree.size() == 0) return;
  Population<Genome> all;
  for_each_elite(island, [&](const auto& one) { all.push_back(one); });
  island = {std::move(all)};
  tree.root.reset();
  if (!tree.emitter().empty()) island.memory = std::move(tree);
}

template <class Genome>
void expand(const Algorithm<Genome>& algorithm, Island<Genome>& island) {
  if (algorithm.traits.incremental_step) expand(island);
}

}  // namespace evoterra::detail
