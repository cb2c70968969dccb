#include "storage/records.hpp"

#include <algorithm>

namespace evoterra::detail {

void History::store_if_full(const StretchSink& sink) {
  constexpr std::size_t most_rows = 4096;
  constexpr std::size_t most_text = std::size_t{1} << 18U;
  // Genomes may be long, so the last stands for all in a cheap estimate of their size.
  const std::size_t logged = rest.evaluations.size();
  const std::size_t text = logged > 0 ? logged * rest.evaluations.back().member.genome.size() : 0;
  const std::size_t rows = std::max({rest.rows.size(), rest.improvements.size(), logged});
  if (rows < most_rows && text < most_text) return;
  stretches.push_back(sink(rest));
  rest = {};
}

}  // namespace evoterra::detail
