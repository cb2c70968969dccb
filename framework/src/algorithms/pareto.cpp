#include "evoterra/framework/algorithms/pareto.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <limits>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "evoterra/io/error.hpp"

namespace evoterra {
namespace {

using Front = std::vector<std::size_t>;

bool fits_a_front(const Score& score) {
  return ScoreOrder::key(score).violation == 0 &&
         std::ranges::all_of(score.objectives, [](double value) { return std::isfinite(value); });
}

std::vector<std::size_t> sorted_by_objectives(std::span<const Score> scores) {
  // The first objective nearly always decides, and a copy of it spares a miss of the cache.
  std::vector<std::pair<double, std::size_t>> keys;
  keys.reserve(scores.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!fits_a_front(scores[i])) continue;
    const std::size_t count = scores[i].objectives.size();
    const std::size_t expected = keys.empty() ? count : scores[keys[0].second].objectives.size();
    if (count == 0) {
      throw InputError(
          "the problem gave a fitness without objectives, which nsga2 needs, as do nsga3 and "
          "moead; give a list of "
          "objectives with each fitness, or choose another algorithm.type");
    }
    if (count != expected) {
      throw InputError(fmt::format(
          "the problem gave one genome {} objectives and another {}; give all the same number",
          expected, count));
    }
    keys.emplace_back(scores[i].objectives[0], i);
  }
  std::ranges::sort(keys, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    return std::tie(scores[a.second].objectives, a.second) <
           std::tie(scores[b.second].objectives, b.second);
  });
  std::vector<std::size_t> indexes(keys.size());
  std::ranges::transform(keys, indexes.begin(), [](const auto& key) { return key.second; });
  return indexes;
}

/// The members of a front in their order along each objective, as lists that they can leave.
class SortedFront {
 public:
  SortedFront(std::span<const Score> scores, const Front& front)
      : axes_(scores[front[0]].objectives.size()), links_(front.size() * axes_) {
    for (std::size_t member = 0; member < front.size(); ++member) {
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        // Halves, since the difference of two finite numbers can overflow.
        links_[member * axes_ + axis].value = scores[front[member]].objectives[axis] / 2;
      }
    }
    std::vector<std::pair<double, std::size_t>> line(front.size());
    for (std::size_t axis = 0; axis < axes_; ++axis) {
      for (std::size_t member = 0; member < front.size(); ++member) {
        line[member] = {links_[member * axes_ + axis].value, member * axes_ + axis};
      }
      if (!std::ranges::is_sorted(line)) std::ranges::sort(line);
      spans_.push_back(line.back().first - line.front().first);
      for (std::size_t i = 1; i < line.size(); ++i) join(line[i - 1].second, line[i].second);
    }
  }

  /// The gaps between a member's neighbours, each as a share of its line; infinite at an end.
  double distance(std::size_t member) const {
    double sum = 0;
    for (std::size_t axis = 0; axis < axes_; ++axis) {
      const Link& link = links_[member * axes_ + axis];
      if (spans_[axis] == 0) continue;
      if (link.before == nobody || link.after == nobody) return worst_fitness;
      sum += (links_[link.after].value - links_[link.before].value) / spans_[axis];
    }
    return sum;
  }

  void remove(std::size_t member) {
    for (const Link& link : std::span(links_).subspan(member * axes_, axes_)) {
      join(link.before, link.after);
    }
  }

 private:
  static constexpr std::size_t nobody = std::numeric_limits<std::size_t>::max();

  struct Link {
    double value = 0;
    std::size_t before = nobody, after = nobody;  ///< Places in `links_`.
  };

  void join(std::size_t before, std::size_t after) {
    if (before != nobody) links_[before].after = after;
    if (after != nobody) links_[after].before = before;
  }

  std::size_t axes_;
  std::vector<Link> links_;  ///< For each member, and within it for each objective.
  std::vector<double> spans_;
};

/// The order in which members go if the most crowded is removed again and again. Measuring only
/// once would remove close neighbours together, and leave a hole (Kukkonen and Deb, Improved
/// Pruning of Non-Dominated Solutions Based on Crowding Distance for Bi-Objective Optimization
/// Problems).
Front pruning_order(std::span<const Score> scores, const Front& front) {
  SortedFront lines(scores, front);
  const auto crowding = [&](std::size_t member) {
    return std::tuple(-lines.distance(member), front[member], member);
  };
  std::vector<std::tuple<double, std::size_t, std::size_t>> entries(front.size());
  for (std::size_t member = 0; member < front.size(); ++member) entries[member] = crowding(member);
  std::priority_queue queue(std::less{}, std::move(entries));

  Front order;
  order.reserve(front.size());
  while (!queue.empty()) {
    const auto queued = queue.top();
    const std::size_t member = std::get<2>(queued);
    queue.pop();
    // Gaps only widen, so an entry that is out of date can wait until it comes up.
    if (const auto current = crowding(member); current != queued) {
      queue.push(current);
      continue;
    }
    order.push_back(front[member]);
    lines.remove(member);
  }
  return order;
}

/// Of a front with three objectives: the members that no other dominates in the last two. One of
/// them dominates a later point if any member does (Kung, Luccio and Preparata, On Finding the
/// Maxima of a Set of Vectors).
class Minima {
 public:
  /// `point` comes after all members in sorted order, and equals none.
  bool dominate(std::span<const double> point) const {
    const auto after = third_by_second_.upper_bound(point[1]);
    return after != third_by_second_.begin() && std::prev(after)->second <= point[2];
  }

  void add(std::span<const double> point) {
    auto next = third_by_second_.lower_bound(point[1]);
    while (next != third_by_second_.end() && next->second >= point[2]) {
      next = third_by_second_.erase(next);
    }
    third_by_second_.emplace_hint(next, point[1], point[2]);
  }

 private:
  std::map<double, double> third_by_second_;
};

/// Whether any of `points`, which lie one after the other, is nowhere above `point`.
bool any_dominates(std::span<const double> points, std::span<const double> point) {
  for (; !points.empty(); points = points.first(points.size() - point.size())) {
    const std::span<const double> other = points.last(point.size());
    bool is_below = true;  // A branch for each axis would be mispredicted.
    for (std::size_t axis = 0; axis < point.size(); ++axis) is_below &= other[axis] <= point[axis];
    if (is_below) return true;
  }
  return false;
}

}  // namespace

// Zhang et al., An Efficient Approach to Nondominated Sorting for Evolutionary Multiobjective
// Optimization: in sorted order, a point can be dominated only by those before it.
std::vector<Front> pareto_fronts(std::span<const Score> scores) {
  std::vector<Front> fronts;
  std::vector<Minima> minima;              // Of each front, if there are three objectives.
  std::vector<std::vector<double>> tails;  // If there are more: its members' from the second on.
  const std::vector<std::size_t> sorted = sorted_by_objectives(scores);
  // In a loop of their own, the misses of the cache overlap.
  std::vector<double> points;
  const std::size_t axes = sorted.empty() ? 0 : scores[sorted[0]].objectives.size();
  points.reserve(sorted.size() * axes);
  for (const std::size_t i : sorted) {
    for (const double value : scores[i].objectives) points.push_back(value);
  }

  std::size_t rank = 0;
  std::span<const double> point;
  for (std::size_t place = 0; place < sorted.size(); ++place) {
    const std::size_t i = sorted[place];
    const auto previous = std::exchange(point, std::span(points).subspan(place * axes, axes));
    if (std::ranges::equal(point, previous)) {
      fronts[rank].push_back(i);
      continue;
    }
    const auto beats = [&](std::size_t other) {
      return ScoreOrder::dominates(scores[other], scores[i]);
    };
    const auto home = std::ranges::partition_point(fronts, [&](const Front& front) {
      // In the plane, a front's last member dominates the point if any does.
      if (axes <= 2) return beats(front.back());
      if (axes == 3) return minima[&front - fronts.data()].dominate(point);
      return any_dominates(tails[&front - fronts.data()], point.subspan(1));
    });
    rank = static_cast<std::size_t>(home - fronts.begin());
    if (rank == fronts.size()) {
      fronts.emplace_back();
      minima.emplace_back();
      tails.emplace_back();
    }
    fronts[rank].push_back(i);
    if (axes == 3) minima[rank].add(point);
    if (axes > 3) tails[rank].insert(tails[rank].end(), point.begin() + 1, point.end());
  }
  return fronts;
}

std::vector<std::size_t> crowded_order(std::span<const Score> scores) {
  std::vector<std::size_t> order;
  order.reserve(scores.size());
  for (const Front& front : pareto_fronts(scores)) {
    const Front pruned = pruning_order(scores, front);
    order.insert(order.end(), pruned.rbegin(), pruned.rend());
  }
  std::ranges::copy(outside_fronts(scores), std::back_inserter(order));
  return order;
}

std::vector<std::size_t> outside_fronts(std::span<const Score> scores) {
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (!fits_a_front(scores[i])) others.push_back(i);
  }
  std::ranges::stable_sort(others, {}, [&](std::size_t i) {
    const double violation = ScoreOrder::key(scores[i]).violation;
    return violation > 0 ? violation : worst_fitness;
  });
  return others;
}

}  // namespace evoterra
