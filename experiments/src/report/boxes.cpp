#include <algorithm>
#include <bit>

#include "analysis/averages.hpp"
#include "analysis/json_writing.hpp"
#include "analysis/summaries/box.hpp"
#include "report/sections.hpp"

namespace evoterra::detail {
namespace {

/// The cells of a terrain that cannot be reached.
class Obstacles {
 public:
  explicit Obstacles(const Artifact& accessible)
      : words_((accessible.values.size() + 63) / 64), cells_(accessible.values.size()) {
    for (std::size_t i = 0; i < cells_; ++i) {
      if (accessible.values[i] != 0) continue;
      words_[i / 64] |= std::uint64_t{1} << (i % 64);
      ++count_;
    }
  }

  double percent() const { return 100 * count_ / static_cast<double>(cells_); }

  /// Of the larger area, so that only equal maps give 100. NaN if neither has an obstacle.
  double overlap_percent(const Obstacles& other) const {
    if (cells_ != other.cells_) return no_value;
    double shared = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      shared += std::popcount(words_[i] & other.words_[i]);
    }
    return 100 * shared / std::max(count_, other.count_);
  }

 private:
  std::vector<std::uint64_t> words_;
  std::size_t cells_;
  double count_ = 0;
};

}  // namespace

std::string box_json(const std::vector<double>& values) {
  const BoxSummary box = box_summary(values);
  return json_object({{"count", json_number(box.count)},
                      {"infinite", json_number(box.infinite)},
                      {"five", json_list(box.five, json_figure)},
                      {"outliers", json_list(box.outliers, json_figure)}});
}

std::string overlap_json(const Results& results, const CaseRuns& runs) {
  std::vector<Obstacles> maps;
  for (const RunRow& run : runs.done()) {
    for (const Artifact& artifact : results.artifacts(run.run)) {
      if (artifact.name == "accessible") maps.emplace_back(artifact);
    }
  }
  if (maps.size() < 2) return "null";
  std::vector<double> overlaps, areas;
  for (std::size_t i = 0; i < maps.size(); ++i) {
    areas.push_back(maps[i].percent());
    for (std::size_t j = 0; j < i; ++j) overlaps.push_back(maps[i].overlap_percent(maps[j]));
  }
  return json_object({{"maps", json_number(maps.size())},
                      {"chance", json_figure(mean_and_error(areas).mean)},
                      {"box", box_json(overlaps)}});
}

}  // namespace evoterra::detail
