// Demšar's diagram of mean ranks. Its y is in points, downwards from the line of the ranks.
#include <fmt/core.h>

#include <algorithm>

#include "analysis/case_pairs.hpp"
#include "evoterra/experiments/detail/rank_comparison.hpp"
#include "evoterra/experiments/detail/text_table.hpp"
#include "evoterra/io/error.hpp"
#include "figures/kinds/kinds.hpp"

namespace evoterra::detail {
namespace {

constexpr double above_ranks = 29, bar_pitch = 5, rank_name_pitch = 12, max_rank_name = 150;

/// The longest stretches of `order` in which no two methods differ: the first place and the last.
std::vector<std::array<std::size_t, 2>> alike_stretches(const RankComparison& comparison,
                                                        const std::vector<std::size_t>& order) {
  std::set<std::pair<std::size_t, std::size_t>> different;
  for (const RankedPair& pair : comparison.pairs) {
    if (pair.better) different.insert({{pair.a, pair.b}, {pair.b, pair.a}});
  }
  std::vector<std::array<std::size_t, 2>> stretches;
  for (std::size_t first = 0; first < order.size(); ++first) {
    const auto joins = [&](std::size_t next) {
      return std::none_of(&order[first], &order[next], [&](std::size_t earlier) {
        return different.contains({earlier, order[next]});
      });
    };
    std::size_t last = first;
    while (last + 1 < order.size() && joins(last + 1)) ++last;
    if (last > (stretches.empty() ? first : std::max(first, stretches.back()[1]))) {
      stretches.push_back({first, last});
    }
  }
  return stretches;
}

void add_rank_line(Panel& panel, std::size_t count) {
  const auto worst = static_cast<double>(count);
  panel.marks.push_back({Mark::Shape::line, {{1, 0}, {worst, 0}}});
  panel.marks.push_back(
      {Mark::Shape::text, {{(1 + worst) / 2, -21}}, {}, "mean rank", Mark::Anchor::centre});
  for (std::size_t rank = 1; rank <= count; ++rank) {
    const auto x = static_cast<double>(rank);
    panel.marks.push_back({Mark::Shape::line, {{x, 0}, {x, -3}}});
    if ((rank - 1) % ((count + 9) / 10) != 0) continue;
    panel.marks.push_back(
        {Mark::Shape::text, {{x, -9}}, {}, std::to_string(rank), Mark::Anchor::centre});
  }
}

RankComparison plotted_ranks(const Results& results, const PlotRequest& request) {
  ComparisonOptions options{.measure = plotted_measure(request),
                            .within = request.within,
                            .better = better_named(request.better),
                            .cases = request.cases,
                            .across = request.across};
  if (request.alpha) options.alpha = *request.alpha;
  return compare_ranks(results, options);
}

}  // namespace

Figure ranks_figure(const Results& results, const PlotRequest& request) {
  const RankComparison comparison = plotted_ranks(results, request);
  const std::vector<std::size_t> order = comparison.order();
  const std::size_t count = order.size(), on_left = (count + 1) / 2;
  const auto rank = [&](std::size_t place) { return comparison.methods[order[place]].mean_rank; };
  std::vector<std::string> names;
  std::array<double, 2> room{};  // For the names on either side.
  for (std::size_t place = 0; place < count; ++place) {
    names.push_back(fmt::format("{} ({:.2f})",
                                fitted_text(comparison.methods[order[place]].name, max_rank_name),
                                rank(place)));
    double& own = room[place < on_left ? 0 : 1];
    own = std::max(own, 1.05 * text_width(names.back()) + 12);
  }

  Figure figure{.panels = {{.has_axes = false}}};
  figure.width = request.width ? *request.width * points_per_millimetre
                               : std::max(column_width, room[0] + room[1] + 90);
  if (figure.width < room[0] + room[1] + 30) {
    throw InputError("the names have no room; give a larger --width");
  }
  const auto worst = static_cast<double>(count);
  const double point = (worst - 1) / (figure.width - room[0] - room[1]);  // In ranks.
  Panel& panel = figure.panels[0];
  add_rank_line(panel, count);
  const std::vector<std::array<std::size_t, 2>> stretches = alike_stretches(comparison, order);
  const double first_name = 12 + bar_pitch * static_cast<double>(stretches.size());
  for (std::size_t place = 0; place < count; ++place) {
    const bool is_left = place < on_left;
    const double y =
        first_name + rank_name_pitch * static_cast<double>(is_left ? place : count - 1 - place);
    const double end = is_left ? 1 - 5 * point : worst + 5 * point;
    panel.marks.push_back({Mark::Shape::line,
                           {{rank(place), 0}, {rank(place), y}, {end, y}},
                           {},
                           comparison.methods[order[place]].name});
    panel.marks.push_back({Mark::Shape::text,
                           {{end + (is_left ? -3 : 3) * point, y}},
                           {},
                           names[place],
                           is_left ? Mark::Anchor::right : Mark::Anchor::left});
  }
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    const double y = 7 + bar_pitch * static_cast<double>(i);
    panel.marks.push_back(
        {Mark::Shape::line,
         {{rank(stretches[i][0]) - 2 * point, y}, {rank(stretches[i][1]) + 2 * point, y}},
         {.colour = series_style(0).colour, .width = 2.5}});
  }
  const double bottom = first_name + rank_name_pitch * static_cast<double>(on_left) - 4;
  panel.x = {.low = 1 - room[0] * point, .high = worst + room[1] * point};
  panel.y = {.low = bottom, .high = -above_ranks};
  figure.height = bottom + above_ranks;
  figure.caption = fmt::format(
      "Mean ranks by the median {} on {}; 1 is the best. Friedman's test gives p = {}. A bar joins "
      "methods whose ranks do not differ at the level {}, with Holm's correction.",
      measure_text(comparison.options.measure), counted(comparison.problems.size(), "problem"),
      rounded(comparison.p, 2), comparison.options.alpha);
  return figure;
}

}  // namespace evoterra::detail
