#include "cma_es/distribution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {
namespace {

double squared_norm(std::span<const double> x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
}

/// The sum of w x². It is made of several, which need not wait for each other.
double weighted_squares(std::span<const double> weights, const double* x) {
  std::array<double, 16> sums{};
  std::size_t first = 0;
  for (; first + sums.size() <= weights.size(); first += sums.size()) {
#pragma omp simd
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i] += weights[first + i] * x[first + i] * x[first + i];
    }
  }
  for (std::size_t i = first; i < weights.size(); ++i) sums[0] += weights[i] * x[i] * x[i];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// The default parameters of Hansen's tutorial, under its names.
struct Rates {
  Rates(double n, std::size_t lambda, bool diagonal) : mu(lambda / 2) {
    weights.reserve(lambda);
    for (std::size_t rank = 1; rank <= lambda; ++rank) {
      weights.push_back(math::log(static_cast<double>(lambda + 1) / static_cast<double>(2 * rank)));
    }
    const std::span<double> good = std::span(weights).first(mu);
    const std::span<double> bad = std::span(weights).subspan(mu);
    const double good_sum = std::accumulate(good.begin(), good.end(), 0.0);
    const double bad_sum = -std::accumulate(bad.begin(), bad.end(), 0.0);
    mu_eff = good_sum * good_sum / squared_norm(good);
    c_sigma = (mu_eff + 2) / (n + mu_eff + 5);
    d_sigma = 1 + 2 * std::max(0.0, std::sqrt((mu_eff - 1) / (n + 1)) - 1) + c_sigma;
    c_c = (4 + mu_eff / n) / (n + 4 + 2 * mu_eff / n);
    c_1 = 2 / ((n + 1.3) * (n + 1.3) + mu_eff);
    c_mu = std::min(1 - c_1, 2 * (mu_eff - 1.75 + 1 / mu_eff) / ((n + 2) * (n + 2) + mu_eff));
    if (diagonal) {
      c_1 *= (n + 2) / 3;
      c_mu = std::min(1 - c_1, c_mu * (n + 2) / 3);
    }
    expected_norm = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));

    const double bad_mu_eff = bad_sum * bad_sum / squared_norm(bad);
    const double bad_total = std::min(
        {1 + c_1 / c_mu, 1 + 2 * bad_mu_eff / (mu_eff + 2), (1 - c_1 - c_mu) / (n * c_mu)});
    for (double& weight : good) weight /= good_sum;
    for (double& weight : bad) weight *= bad_total / bad_sum;
  }

  std::size_t mu;
  std::vector<double> weights;  ///< By rank; negative for the worse half.
  double mu_eff, c_sigma, d_sigma, c_c, c_1, c_mu, expected_norm;
};

/// An evolution path forgets at the rate `rate`, and gains `gain` times `shift`.
void extend(std::vector<double>& path, double rate, double gain, std::span<const double> shift) {
#pragma omp simd
  for (std::size_t i = 0; i < path.size(); ++i) path[i] = (1 - rate) * path[i] + gain * shift[i];
}

}  // namespace

Distribution::Distribution(std::size_t length, double sigma, bool diagonal)
    : sigma_(sigma),
      path_(length),
      sigma_path_(length),
      covariance_(diagonal ? std::vector(length, 1.0) : triangle::identity(length)),
      factor_(covariance_) {}

void Distribution::shape(std::span<double> deviates) const {
  if (!is_diagonal()) return triangle::multiply(factor_, length(), deviates);
  for (std::size_t first = 0; first < deviates.size(); first += length()) {
#pragma omp simd
    for (std::size_t i = 0; i < length(); ++i) deviates[first + i] *= factor_[i];
  }
}

std::vector<double> Distribution::adapt(std::span<const Offset> ranked,
                                        const Adaptation& adaptation) {
  const auto n = static_cast<double>(length());
  const Rates rates(n, ranked.size(), is_diagonal());
  ++age_;

  std::vector<double> shift(length());
  for (std::size_t rank = 0; rank < rates.mu; ++rank) {
    const Offset& offset = ranked[rank];
    if (offset.foreign) {
      // No farther than a sample could be (Hansen, Injecting External Solutions Into CMA-ES).
      const double share =
          (std::sqrt(n) + 2 * n / (n + 2)) / std::sqrt(squared_distance(offset.values));
      for (double& value : offset.values) value *= std::min(1.0, share);
    }
    extend(shift, 0, rates.weights[rank], offset.values);
  }

  const auto gain = [&](double rate) { return std::sqrt(rate * (2 - rate) * rates.mu_eff); };
  extend(sigma_path_, rates.c_sigma, gain(rates.c_sigma), whitened(shift));
  const double pace = std::sqrt(squared_norm(sigma_path_)) / rates.expected_norm;
  // While the step size is far too small, the covariance is kept from growing in its place.
  const bool hurried =
      pace >= (1.4 + 2 / (n + 1)) * std::sqrt(1 - math::pow(1 - rates.c_sigma, 2 * age_));
  extend(path_, rates.c_c, hurried ? 0 : gain(rates.c_c), shift);

  double kept = 1 - rates.c_1 + (hurried ? rates.c_1 * rates.c_c * (2 - rates.c_c) : 0);
  std::vector<double> weights;
  std::vector<const double*> offsets;
  weights.reserve(ranked.size() + 1);
  offsets.reserve(ranked.size() + 1);
  weights.push_back(rates.c_1);
  offsets.push_back(path_.data());
  for (std::size_t rank = 0; rank < (adaptation.is_active ? ranked.size() : rates.mu); ++rank) {
    if (rates.weights[rank] == 0 || (rank >= rates.mu && ranked[rank].foreign)) continue;
    kept -= rates.c_mu * rates.weights[rank];
    weights.push_back(rates.weights[rank]);
    offsets.push_back(ranked[rank].values.data());
  }
  const std::size_t first_bad = rates.mu + 1;
  const std::vector<double> distances = squared_distances(std::span(offsets).subspan(first_bad));
  for (std::size_t i = 1; i < weights.size(); ++i) {
    if (weights[i] < 0) weights[i] *= n / distances[i - first_bad];
    weights[i] *= rates.c_mu;
  }
  update_covariance(kept, weights, offsets);
  sigma_ *= math::exp(std::min(1.0, rates.c_sigma / rates.d_sigma * (pace - 1)));

  // A long genome's covariance changes so slowly that its factor serves for several generations.
  const double gap = std::floor(adaptation.patience / (n * (rates.c_1 + rates.c_mu)));
  if (is_diagonal() || gap <= 1 || std::fmod(age_, gap) == 0) {
    narrow_to(adaptation.widest);
    factorise();
  }
  return shift;
}

double Distribution::deviation(std::size_t gene) const {
  return sigma_ * std::sqrt(variance(gene));
}

void Distribution::stretch(std::span<const double> factors) {
  scale_covariance(factors);
  for (std::size_t i = 0; i < length(); ++i) path_[i] *= factors[i];
  auto element = factor_.begin();
  for (std::size_t column = 0; element != factor_.end(); ++column) {
    for (std::size_t row = column; row < length(); ++row) *element++ *= factors[row];
  }
}

double Distribution::squared_distance(std::span<const double> offset) const {
  return squared_norm(whitened({offset.begin(), offset.end()}));
}

std::vector<double> Distribution::squared_distances(std::span<const double* const> offsets) const {
  if (!is_diagonal()) return triangle::squared_solutions(factor_, length(), offsets);
  std::vector<double> inverse(length());
#pragma omp simd
  for (std::size_t i = 0; i < length(); ++i) inverse[i] = 1 / covariance_[i];
  std::vector<double> distances;
  distances.reserve(offsets.size());
  for (const double* offset : offsets) distances.push_back(weighted_squares(inverse, offset));
  return distances;
}

double Distribution::variance(std::size_t gene) const {
  return covariance_[is_diagonal() ? gene : triangle::diagonal(length(), gene)];
}

std::vector<double> Distribution::whitened(std::vector<double> offset) const {
  if (!is_diagonal()) return triangle::solve(factor_, std::move(offset));
#pragma omp simd
  for (std::size_t i = 0; i < length(); ++i) offset[i] /= factor_[i];
  return offset;
}

void Distribution::update_covariance(double kept, std::span<const double> weights,
                                     std::span<const double* const> offsets) {
  double* const elements = covariance_.data();
#pragma omp simd
  for (std::size_t i = 0; i < covariance_.size(); ++i) elements[i] *= kept;
  if (!is_diagonal()) return triangle::add_outer_products(covariance_, length(), weights, offsets);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const double weight = weights[k];
    const double* const offset = offsets[k];
#pragma omp simd
    for (std::size_t i = 0; i < length(); ++i) covariance_[i] += weight * offset[i] * offset[i];
  }
}

void Distribution::scale_covariance(std::span<const double> factors) {
  auto element = covariance_.begin();
  for (std::size_t column = 0; column < length(); ++column) {
    const std::size_t end = is_diagonal() ? column + 1 : length();
    for (std::size_t row = column; row < end; ++row) *element++ *= factors[row] * factors[column];
  }
}

void Distribution::factorise() {
  if (!is_diagonal()) {
    factor_ = triangle::cholesky(covariance_, length());
    return;
  }
#pragma omp simd
  for (std::size_t i = 0; i < length(); ++i) factor_[i] = std::sqrt(covariance_[i]);
}

void Distribution::narrow_to(double widest) {
  if (sigma_ * std::sqrt(variance_range()[1]) <= widest) return;
  std::vector<double> shares(length());
  for (std::size_t i = 0; i < length(); ++i) shares[i] = std::min(1.0, widest / deviation(i));
  if (std::ranges::min(shares) < 1) scale_covariance(shares);
}

bool Distribution::is_degenerate() const {
  const auto [least, most] = variance_range();
  return !(sigma_ * std::sqrt(least) > 1e-140 && sigma_ * std::sqrt(most) < 1e100) ||
         factor_.empty();
}

std::array<double, 2> Distribution::variance_range() const {
  double least = variance(0);
  double most = least;
  for (std::size_t gene = 0; gene < length(); ++gene) {
    const double own = variance(gene);
    if (std::isnan(own)) return {own, own};
    least = std::min(least, own);
    most = std::max(most, own);
  }
  return {least, most};
}

}  // namespace evoterra::ga
