#include "evoterra/framework/detail/elite_tree.hpp"

#include <algorithm>
#include <utility>

namespace evoterra::detail {

using EliteLink = std::shared_ptr<const EliteTree::Node>;

struct EliteTree::Node {
  std::size_t size;
  Entry entry;
  EliteLink left, right;
};

namespace {

std::size_t size_below(const EliteLink& node) { return node ? node->size : 0; }

template <class Visit>
void in_order(const EliteLink& node, const Visit& visit) {
  if (!node) return;
  in_order(node->left, visit);
  visit(node->entry);
  in_order(node->right, visit);
}

/// A subtree that has become lopsided is built anew (Galperin and Rivest, Scapegoat Trees).
EliteLink merged(const EliteLink& node, std::span<const EliteTree::Entry> entries) {
  if (entries.empty()) return node;
  const EliteTree::Entry& pivot = node ? node->entry : entries[entries.size() / 2];
  // Clang 14 cannot compile the subrange that equal_range returns.
  const std::span same(std::ranges::lower_bound(entries, pivot.cell, {}, &EliteTree::Entry::cell),
                       std::ranges::upper_bound(entries, pivot.cell, {}, &EliteTree::Entry::cell));
  const EliteLink none;
  EliteLink left = merged(node ? node->left : none, {entries.begin(), same.begin()});
  EliteLink right = merged(node ? node->right : none, {same.end(), entries.end()});

  const std::size_t size = size_below(left) + size_below(right) + 1;
  const bool is_balanced = std::max(size_below(left), size_below(right)) <= size * 3 / 4 + 2;
  EliteLink joined = std::make_shared<const EliteTree::Node>(EliteTree::Node{
      size, same.empty() ? pivot : same.front(), std::move(left), std::move(right)});
  if (is_balanced) return joined;
  std::vector<EliteTree::Entry> all;
  in_order(joined, [&](const EliteTree::Entry& entry) { all.push_back(entry); });
  return merged(none, all);
}

}  // namespace

std::size_t EliteTree::size() const { return size_below(root); }

const void* EliteTree::at(std::size_t rank) const {
  const Node* node = root.get();
  while (rank != size_below(node->left)) {
    const bool goes_right = rank > size_below(node->left);
    if (goes_right) rank -= size_below(node->left) + 1;
    node = (goes_right ? node->right : node->left).get();
  }
  return node->entry.individual.get();
}

const void* EliteTree::find(std::uint64_t cell) const {
  const Node* node = root.get();
  while (node != nullptr && node->entry.cell != cell) {
    node = (cell > node->entry.cell ? node->right : node->left).get();
  }
  return node != nullptr ? node->entry.individual.get() : nullptr;
}

std::vector<const void*> EliteTree::all() const {
  std::vector<const void*> individuals;
  individuals.reserve(size());
  in_order(root, [&](const Entry& entry) { individuals.push_back(entry.individual.get()); });
  return individuals;
}

EliteTree EliteTree::with(std::span<const Entry> entries) const {
  EliteTree changed = *this;
  changed.root = merged(root, entries);
  return changed;
}

void EliteTree::set_emitter(StrategyState state) {
  emitter_ = std::make_shared<StrategyState>(std::move(state));
}

}  // namespace evoterra::detail
