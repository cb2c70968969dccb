#include "spaces/gene_steps.hpp"

namespace evoterra::ga {

double any_value(const GeneRange& range, Random& random) {
  if (range.is_discrete()) {
    const auto count = static_cast<std::size_t>(range.highest - range.lowest) + 1;
    return range.lowest + static_cast<double>(random.below(count));
  }
  const auto [lowest, highest] = range.relaxed();
  return range.from_real(random.uniform(lowest, highest));
}

double other_value(const GeneRange& range, double value, Random& random) {
  if (range.lowest == range.highest) return value;
  if (!range.is_discrete()) return any_value(range, random);
  const double drawn = any_value({range.kind, range.lowest, range.highest - 1}, random);
  return drawn < value ? drawn : drawn + 1;
}

double neighbour(const GeneRange& range, double value, bool above, Random& random) {
  if (range.kind == GeneRange::Kind::choice) return other_value(range, value, random);
  const double step = above ? 1 : -1;
  return range.from_real(range.holds(value + step) ? value + step : value - step);
}

}  // namespace evoterra::ga
