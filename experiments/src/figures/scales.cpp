#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "evoterra/experiments/detail/text_table.hpp"
#include "evoterra/io/error.hpp"
#include "figures/figure.hpp"

namespace evoterra::detail {
namespace {

/// The lowest and the highest of the finite values above `floor`. Without any, low is above high.
std::pair<double, double> finite_extent(std::span<const double> values, double floor = -HUGE_VAL) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const double value : values) {
    if (!std::isfinite(value) || value <= floor) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return {low, high};
}

std::string with_minus_signs(std::string text) {
  for (std::size_t at = text.find('-'); at != std::string::npos; at = text.find('-', at)) {
    text.replace(at, 1, "−");
  }
  return text;
}

bool allows_logarithms(std::span<const double> values) {
  const auto [low, high] = finite_extent(values);
  return low >= 0 && high > 0;
}

}  // namespace

double Scale::share(double value) const {
  if (!is_log) return (value / 2 - low / 2) / (high / 2 - low / 2);
  return (std::log10(value) - std::log10(low)) / (std::log10(high) - std::log10(low));
}

Scale linear_scale(std::span<const double> values, std::string label, bool is_tight) {
  constexpr double largest = std::numeric_limits<double>::max();
  auto [low, high] = finite_extent(values);
  if (low > high) std::tie(low, high) = std::pair{0.0, 1.0};
  if (high - low <= std::max(std::abs(high) * 1e-12, 1e-300)) {
    const double margin = std::abs(high) > 1e-290 ? std::abs(high) / 10 : 1;
    low = std::max(low - margin, -largest);
    high = std::min(high + margin, largest);
  }
  const double rough = high / 5.5 - low / 5.5;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  const double factor = rough / power;
  const double step = power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
  if (!is_tight) {
    // A value just beyond a tick does not deserve a whole step.
    low = std::max(std::min(std::floor(low / step + 0.1) * step, low), -largest);
    high = std::min(std::max(std::ceil(high / step - 0.1) * step, high), largest);
  }
  Scale scale{std::move(label), false, low, high};
  const double first = std::ceil(low / step - 1e-9);
  for (int i = 0; i < 12 && first + i <= high / step + 1e-9; ++i) {
    const double value = (first + i) * step;
    scale.ticks.push_back({value, with_minus_signs(rounded(value, 14))});
  }
  return scale;
}

Scale log_scale(std::span<const double> values, std::string label, bool is_tight) {
  constexpr double most_ticks = 6;
  auto [least, most] = finite_extent(values, 0);
  if (least > most) std::tie(least, most) = std::pair{1.0, 10.0};
  const double from = std::floor(std::log10(least));
  const double to = std::min(std::max(std::ceil(std::log10(most)), from + 1), 308.0);
  const int step = static_cast<int>(std::max(1.0, std::ceil((to - from) / most_ticks)));
  Scale scale{std::move(label), true, std::pow(10.0, std::max(from, -307.0)), std::pow(10.0, to)};
  scale.high = is_tight && most > 10 * scale.low ? most : std::max(most, scale.high);
  for (int power = step * static_cast<int>(std::ceil(from / step)); power <= to; power += step) {
    const double value = std::pow(10.0, power);
    if (value < scale.low || value > scale.high) continue;
    scale.ticks.push_back({value, "10", with_minus_signs(std::to_string(power))});
  }
  if (std::ranges::count(values, 0.0) > 0) {
    scale.low = std::pow(10.0, std::max(from - step, -320.0));
    scale.ticks.insert(scale.ticks.begin(), {scale.low, "0"});
    scale.has_names = true;
  }
  return scale;
}

bool suits_logarithms(std::span<const double> values) {
  const auto [least, most] = finite_extent(values, 0);
  return allows_logarithms(values) && most > 300 * least;
}

Scale scale_for(std::span<const double> values, std::string label,
                const std::optional<std::string>& kind, bool is_tight) {
  if (kind == "log" && finite_extent(values).first < 0) {
    throw InputError(fmt::format("{} has negative values, so its scale cannot be log", label));
  }
  const bool is_log = kind ? kind == "log" : suits_logarithms(values);
  return (is_log ? log_scale : linear_scale)(values, std::move(label), is_tight);
}

}  // namespace evoterra::detail
