#include "cma_es/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "evoterra/framework/math.hpp"

namespace evoterra::ga {
namespace {

double squared_norm(std::span<const double> x) {
  return std::inner_product(x.begin(), x.end(), x.begin(), 0.0);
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
  for (std::size_t i = 0; i < path.size(); ++i) path[i] = (1 - rate) * path[i] + gain * shift[i];
}

}  // namespace

Distribution::Distribution(std::size_t length, double sigma, bool diagonal)
    : sigma_(sigma),
      path_(length),
      sigma_path_(length),
      covariance_(diagonal ? std::vector(length, 1.0) : triangle::identity(length)),
      factor_(covariance_) {}

std::vector<double> Distribution::draw(Random& random) const {
  std::vector<double> deviates(length());
  for (double& deviate : deviates) deviate = random.normal();
  if (!is_diagonal()) return triangle::times(factor_, deviates);
  for (std::size_t i = 0; i < length(); ++i) deviates[i] *= factor_[i];
  return deviates;
}

std::vector<double> Distribution::adapt(std::vector<Offset> ranked, double widest) {
  const auto n = static_cast<double>(length());
  const Rates rates(n, ranked.size(), is_diagonal());
  ++age_;

  std::vector<double> shift(length());
  for (std::size_t rank = 0; rank < rates.mu; ++rank) {
    Offset& offset = ranked[rank];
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
  std::vector<double> weights = rates.weights;
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    if (rank >= rates.mu && ranked[rank].foreign) weights[rank] = 0;
    kept -= rates.c_mu * weights[rank];
    if (weights[rank] < 0) weights[rank] *= n / squared_distance(ranked[rank].values);
  }
  for (double& element : covariance_) element *= kept;
  add_to_covariance(rates.c_1, path_);
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    if (weights[rank] == 0) continue;
    add_to_covariance(rates.c_mu * weights[rank], ranked[rank].values);
  }
  sigma_ *= math::exp(std::min(1.0, rates.c_sigma / rates.d_sigma * (pace - 1)));

  // A long genome's covariance changes so slowly that its factor serves for several generations.
  if (is_diagonal() ||
      std::fmod(age_, std::max(1.0, std::floor(0.1 / (n * (rates.c_1 + rates.c_mu))))) == 0) {
    narrow_to(widest);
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

double Distribution::squared_distance(std::vector<double> offset) const {
  return squared_norm(whitened(std::move(offset)));
}

double Distribution::variance(std::size_t gene) const {
  return covariance_[is_diagonal() ? gene : triangle::diagonal(length(), gene)];
}

std::vector<double> Distribution::whitened(std::vector<double> offset) const {
  if (!is_diagonal()) return triangle::solve(factor_, std::move(offset));
  for (std::size_t i = 0; i < length(); ++i) offset[i] /= factor_[i];
  return offset;
}

void Distribution::add_to_covariance(double weight, std::span<const double> offset) {
  if (!is_diagonal()) return triangle::add_outer_product(covariance_, weight, offset);
  for (std::size_t i = 0; i < length(); ++i) covariance_[i] += weight * offset[i] * offset[i];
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
  for (std::size_t i = 0; i < length(); ++i) factor_[i] = std::sqrt(covariance_[i]);
}

void Distribution::narrow_to(double widest) {
  std::vector<double> shares(length());
  for (std::size_t i = 0; i < length(); ++i) shares[i] = std::min(1.0, widest / deviation(i));
  if (std::ranges::min(shares) < 1) scale_covariance(shares);
}

bool Distribution::is_degenerate() const {
  for (std::size_t gene = 0; gene < length(); ++gene) {
    if (!(deviation(gene) > 1e-140 && deviation(gene) < 1e100)) return true;
  }
  return factor_.empty();
}

}  // namespace evoterra::ga
