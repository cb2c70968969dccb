#include "analysis/rank_tests.hpp"

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace evoterra::detail {
namespace {

std::vector<std::size_t> rising_order(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t i, std::size_t j) { return values[i] < values[j]; });
  return order;
}

struct Ranking {
  std::vector<double> ranks;  ///< From 1. Equal values share their mean rank.
  double ties = 0;            ///< The sum of t³ - t over all groups of t equal values.
};

Ranking ranking_of(std::span<const double> values) {
  const std::vector<std::size_t> order = rising_order(values);
  Ranking ranking{std::vector<double>(values.size())};
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    while (end < order.size() && values[order[end]] == values[order[first]]) ++end;
    const auto size = static_cast<double>(end - first);
    ranking.ties += size * size * size - size;
    const double rank = static_cast<double>(first + end + 1) / 2;
    for (std::size_t i = first; i < end; ++i) ranking.ranks[order[i]] = rank;
  }
  return ranking;
}

double both_normal_tails(double distance, double variance) {
  if (distance <= 0 || variance <= 0) return 1;
  return 2 * cdf(complement(boost::math::normal(), distance / std::sqrt(variance)));
}

/// P(U <= u) without ties. The orders with each U are counted by the coefficients of the product
/// of (1 - q^(many + i)) / (1 - q^i) for i from 1 to `few`.
double exact_u_tail(std::size_t few, std::size_t many, std::size_t u) {
  std::vector<double> ways(u + 1);
  ways[0] = 1;
  double orders = 1;
  for (std::size_t i = 1; i <= few; ++i) {
    for (std::size_t k = u; k >= many + i; --k) ways[k] -= ways[k - many - i];
    for (std::size_t k = i; k <= u; ++k) ways[k] += ways[k - i];
    orders = orders * static_cast<double>(many + i) / static_cast<double>(i);
  }
  return std::accumulate(ways.begin(), ways.end(), 0.0) / orders;
}

/// The share of all subsets of the ranks whose sum is at most `sum`. Doubled ranks are whole.
double exact_rank_sum_tail(const std::vector<double>& ranks, double sum) {
  std::vector<double> ways(static_cast<std::size_t>(2 * sum) + 1);
  ways[0] = 1;
  for (const double rank : ranks) {
    const auto step = static_cast<std::size_t>(2 * rank);
    for (std::size_t k = ways.size() - 1; k >= step; --k) ways[k] += ways[k - step];
  }
  return std::ldexp(std::accumulate(ways.begin(), ways.end(), 0.0),
                    -static_cast<int>(ranks.size()));
}

}  // namespace

RankTest mann_whitney(std::span<const double> a, std::span<const double> b) {
  constexpr std::size_t most_for_exact = 8;
  std::vector<double> both(a.begin(), a.end());
  both.insert(both.end(), b.begin(), b.end());
  const Ranking ranking = ranking_of(both);
  const auto m = static_cast<double>(a.size()), n = static_cast<double>(b.size());
  const double u =
      std::accumulate(ranking.ranks.begin(), ranking.ranks.begin() + std::ssize(a), 0.0) -
      m * (m + 1) / 2;
  const double lean = u - m * n / 2;

  const std::size_t few = std::min(a.size(), b.size());
  if (few <= most_for_exact && ranking.ties == 0) {
    const auto smaller = static_cast<std::size_t>(std::min(u, m * n - u));
    return {u, std::min(1.0, 2 * exact_u_tail(few, both.size() - few, smaller)), lean};
  }
  const double variance = m * n / 12 * (m + n + 1 - ranking.ties / ((m + n) * (m + n - 1)));
  return {u, both_normal_tails(std::abs(lean) - 0.5, variance), lean};
}

RankTest wilcoxon(std::span<const double> a, std::span<const double> b) {
  constexpr std::size_t most_for_exact = 50, most_for_exact_with_ties = 13;
  std::vector<double> gaps;
  std::vector<bool> rises;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i] == b[i]) continue;
    gaps.push_back(std::abs(a[i] - b[i]));
    rises.push_back(a[i] > b[i]);
  }
  const Ranking ranking = ranking_of(gaps);
  double above = 0, below = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) (rises[i] ? above : below) += ranking.ranks[i];
  const double smaller = std::min(above, below), lean = (above - below) / 2;

  const bool has_ties = ranking.ties > 0 || gaps.size() < a.size();
  if (a.size() <= (has_ties ? most_for_exact_with_ties : most_for_exact)) {
    return {smaller, std::min(1.0, 2 * exact_rank_sum_tail(ranking.ranks, smaller)), lean};
  }
  const auto n = static_cast<double>(gaps.size());
  const double variance = (n * (n + 1) * (2 * n + 1) - ranking.ties / 2) / 24;
  return {smaller, both_normal_tails(std::abs(lean), variance), lean};
}

FriedmanTest friedman(const std::vector<std::vector<double>>& blocks) {
  const auto n = static_cast<double>(blocks.size()), k = static_cast<double>(blocks[0].size());
  FriedmanTest test;
  std::vector<double> sums(blocks[0].size());
  double ties = 0;
  for (const std::vector<double>& block : blocks) {
    Ranking ranking = ranking_of(block);
    ties += ranking.ties;
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += ranking.ranks[i];
    test.ranks.push_back(std::move(ranking.ranks));
  }
  double squares = 0;
  for (const double sum : sums) {
    test.mean_ranks.push_back(sum / n);
    squares += (sum - n * (k + 1) / 2) * (sum - n * (k + 1) / 2);
  }
  if (squares == 0) return test;
  test.statistic = 12 * squares / (n * k * (k + 1) - ties / (k - 1));
  test.p = boost::math::gamma_q((k - 1) / 2, test.statistic / 2);
  return test;
}

RankTest mean_rank_test(double difference, std::size_t treatments, std::size_t blocks) {
  const double variance =
      static_cast<double>(treatments * (treatments + 1)) / static_cast<double>(6 * blocks);
  return {difference / std::sqrt(variance), both_normal_tails(std::abs(difference), variance),
          difference};
}

std::vector<double> holm(std::span<const double> p_values) {
  std::vector<double> corrected(p_values.size());
  auto remaining = static_cast<double>(p_values.size());
  double highest = 0;
  for (const std::size_t i : rising_order(p_values)) {
    highest = std::max(highest, std::min(1.0, remaining-- * p_values[i]));
    corrected[i] = highest;
  }
  return corrected;
}

}  // namespace evoterra::detail
