#include "evoterra/framework/detail/samples.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <string>

namespace evoterra::detail {
namespace {

/// A number that only some of the samples have is as bad as one that is not finite.
void add_numbers(std::vector<double>& sums, const std::vector<double>& sample) {
  sums.resize(std::max(sums.size(), sample.size()), worst_fitness);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    sums[i] += i < sample.size() ? sample[i] : worst_fitness;
  }
}

/// The position of the metric called `name`, which starts at 0 if it is new.
std::size_t metric_position(std::vector<Metric>& metrics, const std::string& name) {
  const auto found = std::ranges::find(metrics, name, &Metric::name);
  const auto position = static_cast<std::size_t>(found - metrics.begin());
  if (found == metrics.end()) metrics.push_back({name});
  return position;
}

void set_metric(Score& score, const std::string& name, double value) {
  const std::size_t position = metric_position(score.metrics, name);
  score.metrics[position].value = value;
}

}  // namespace

void MeanScore::add(const Score& sample) {
  if (count_++ == 0) {
    sum_ = sample;
    metric_counts_.assign(sample.metrics.size(), 1);
    return;
  }
  sum_.fitness += sample.fitness;
  add_numbers(sum_.objectives, sample.objectives);
  add_numbers(sum_.errors, sample.errors);
  add_numbers(sum_.descriptors, sample.descriptors);
  add_numbers(sum_.constraints, sample.constraints);
  add_numbers(sum_.equalities, sample.equalities);
  for (const Metric& metric : sample.metrics) {
    const std::size_t position = metric_position(sum_.metrics, metric.name);
    metric_counts_.resize(sum_.metrics.size());
    sum_.metrics[position].value += metric.value;
    ++metric_counts_[position];
  }
  const bool lost = (sum_.failed && !sum_.recovered) || (sample.failed && !sample.recovered);
  sum_.failed = sum_.failed || sample.failed;
  sum_.recovered = sum_.failed && !lost;
}

Score MeanScore::mean() const {
  const auto divide = [this](double& sum) {
    sum = std::isfinite(sum) ? sum / static_cast<double>(count_) : worst_fitness;
  };
  Score mean = sum_;
  divide(mean.fitness);
  std::ranges::for_each(mean.objectives, divide);
  std::ranges::for_each(mean.errors, divide);
  std::ranges::for_each(mean.descriptors, divide);
  for (double& sum : mean.constraints) sum /= static_cast<double>(count_);
  std::ranges::for_each(mean.equalities, divide);
  for (std::size_t i = 0; i < mean.metrics.size(); ++i) {
    mean.metrics[i].value /= static_cast<double>(metric_counts_[i]);
  }
  return mean;
}

void note_fresh_samples(Score& best, std::span<const double> samples) {
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const bool has_spread = samples.size() > 1 && std::isfinite(mean);
  set_metric(best, "fresh_fitness", mean);
  set_metric(best, "fresh_standard_error",
             has_spread ? std::sqrt(squares / (count - 1) / count)
                        : std::numeric_limits<double>::quiet_NaN());
}

void note_failures(Score& best, const Progress& progress) {
  set_metric(best, "failures", static_cast<double>(progress.failures));
  set_metric(best, "recovered_failures", static_cast<double>(progress.recoveries));
}

}  // namespace evoterra::detail
