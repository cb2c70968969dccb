#include "running/ranks/coordinator.hpp"

#include <algorithm>

namespace evoterra::detail {

void Coordinator::receive(const Message& message) {
  const int from = message.rank;
  if (message.tag == Tag::checkpoint) return groups_.set(message.values[0], message.bytes);
  if (message.tag == Tag::part) {
    parts_.adopt(message.bytes, static_cast<Durability>(message.values[0]),
                 [&network = network_, from] {
                   network.send({from, Tag::written});
                 });
    return;
  }
  runs_.report(message.values[0], message.values[1]);
  if (message.tag == Tag::request) {
    const std::optional<std::size_t> run = runs_.take();
    if (run) helpers_.try_emplace(from);
    network_.send({from, Tag::run, {run ? 1U : 0U, run.value_or(0)}});
    return;
  }

  const auto former = helpers_.extract(from);
  find_work_for(from);
  if (former) std::ranges::for_each(former.mapped(), [&](int rank) { find_work_for(rank); });
  if (++idle_ranks_ < network_.size()) return;
  for (int rank = 0; rank < network_.size(); ++rank) network_.send({rank, Tag::end});
}

void Coordinator::find_work_for(int rank) {
  const auto owner =
      std::ranges::min_element(helpers_, {}, [](const auto& entry) { return entry.second.size(); });
  if (owner == helpers_.end()) return;
  owner->second.push_back(rank);
  network_.send({owner->first, Tag::helper, {static_cast<std::uint64_t>(rank)}});
}

}  // namespace evoterra::detail
