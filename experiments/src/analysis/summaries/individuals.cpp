#include "analysis/summaries/individuals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/case_settings.hpp"
#include "analysis/summaries/spread.hpp"
#include "evoterra/framework/detail/equal_classes.hpp"

namespace evoterra::detail {
namespace {

/// A user's algorithm may have neither setting.
ArchiveAxis archive_axis(const CaseRow& about, std::span<const Score* const> scores,
                         std::size_t descriptor) {
  constexpr double usual_cells = 32, max_cells = 128, widest = 1e100;
  double least = widest, most = -widest;
  for (const Score* score : scores) {
    least = std::min(least, score->descriptors[descriptor]);
    most = std::max(most, score->descriptors[descriptor]);
  }
  const auto setting = [&](const std::string& key, double otherwise) {
    return number_setting(about, "/algorithm/" + key).value_or(otherwise);
  };
  const double low = setting(fmt::format("ranges/{}/0", descriptor), least);
  const double high = setting(fmt::format("ranges/{}/1", descriptor), most);
  const double cells = setting(fmt::format("cells/{}", descriptor),
                               setting("cells/0", setting("cells", usual_cells)));
  if (!(low < high && -widest <= low && high <= widest)) return {-widest, widest, 1};
  return {low, high, static_cast<std::size_t>(std::clamp(cells, 1.0, max_cells))};
}

}  // namespace

std::vector<std::vector<double>> front_points(std::span<const Member> members) {
  constexpr std::size_t max_points = 500;
  std::vector<std::vector<double>> points;
  for (const std::size_t i : spread_over(members.size(), max_points)) {
    points.push_back(members[i].score.objectives);
    points.back().resize(points.front().size(), no_value);
  }
  return points;
}

ArchiveGrid archive_grid(const CaseRow& about, std::span<const Member> members) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  ArchiveGrid grid;
  std::vector<const Score*> scores;
  for (const Member& member : members) {
    const Score& score = member.score;
    if (score.descriptors.size() == members.front().score.descriptors.size() &&
        is_finite(score.fitness) && std::ranges::all_of(score.descriptors, is_finite)) {
      scores.push_back(&score);
      grid.elites.push_back({{}, score.fitness});
    }
  }
  for (std::size_t k = 0; !scores.empty() && k < scores.front()->descriptors.size(); ++k) {
    const ArchiveAxis axis = grid.axes.emplace_back(archive_axis(about, scores, k));
    const auto count = static_cast<double>(axis.cells);
    EqualClasses classes(axis.low, axis.high, count);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const double value = scores[i]->descriptors[k];
      grid.elites[i].cell.push_back(
          classes.class_of(value, (value - axis.low) * count / (axis.high - axis.low)));
    }
  }
  return grid;
}

}  // namespace evoterra::detail
