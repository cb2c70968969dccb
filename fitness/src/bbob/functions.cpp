#include "bbob/functions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "evoterra/framework/math.hpp"
#include "standard/functions.hpp"

namespace evoterra::fitness::bbob {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

double square(double x) { return x * x; }
double length_of(const Vector& x) { return static_cast<double>(x.size()); }

/// Of a base that is not negative. It takes a third of the time of `math::pow`.
double power(double base, double exponent) { return math::exp(exponent * math::log(base)); }

/// From 0 at the first gene to 1 at the last.
double position(std::size_t gene, std::size_t length) {
  return static_cast<double>(gene) / static_cast<double>(length - 1);
}

Vector minus(Vector x, const Vector& y) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] -= y[i];
  return x;
}

Vector scaled(Vector x, const Vector& factors) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= factors[i];
  return x;
}

/// The paper's T_osz.
double oscillated(double x) {
  if (x == 0) return 0;
  const double log = math::log(std::abs(x));
  const double waves = math::sin((x > 0 ? 10 : 5.5) * log) + math::sin((x > 0 ? 7.9 : 3.1) * log);
  return x * math::exp(0.049 * waves);
}

Vector oscillated(Vector x) {
  for (double& gene : x) gene = oscillated(gene);
  return x;
}

/// T_asy.
Vector asymmetric(Vector x, double beta) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] > 0) x[i] *= power(x[i], beta * position(i, x.size()) * std::sqrt(x[i]));
  }
  return x;
}

/// The parts from which the functions are made, under the paper's names.
struct Instance {
  Vector optimum() const { return random_optimum(length, seed); }
  Matrix r() const { return random_rotation(length, seed + 1'000'000); }
  Matrix q() const { return random_rotation(length, seed); }

  /// The diagonal of Λ^alpha.
  Vector lambda(double alpha) const {
    Vector diagonal(length);
    for (std::size_t i = 0; i < length; ++i)
      diagonal[i] = math::pow(alpha, position(i, length) / 2);
    return diagonal;
  }

  Matrix lambda_q(double alpha) const {
    const Vector diagonal = lambda(alpha);
    Matrix product = q();
    for (Vector& column : product.columns) column = scaled(column, diagonal);
    return product;
  }

  double rosenbrock_scale() const {
    return std::max(1.0, std::sqrt(static_cast<double>(length)) / 8);
  }

  std::size_t length;
  std::int64_t seed;
};

/// `size` where a number is at least `middle`, and else its negative.
Vector signs_of(Vector numbers, double middle, double size) {
  for (double& number : numbers) number = number < middle ? -size : size;
  return numbers;
}

Vector affine(Vector x, double factor, double shift) {
  for (double& gene : x) gene = factor * gene + shift;
  return x;
}

/// The factor of the paper's f_pen, the squared distance from the bounds of ±5.
double penalty_weight(int number, std::size_t length) {
  switch (number) {
    case 4:
      return 100;
    case 16:
      return 10 / static_cast<double>(length);
    case 17:
    case 18:
      return 10;
    case 7:
    case 21:
    case 22:
    case 23:
      return 1;
    case 24:
      return 1e4;
    default:
      return 0;
  }
}

Function shifted_sphere(const Instance& in) {
  return [optimum = in.optimum()](const Vector& x) { return sphere(minus(x, optimum)); };
}

Function separable_ellipsoid(const Instance& in) {
  return [optimum = in.optimum(), scales = in.lambda(1e6)](const Vector& x) {
    return sphere(scaled(oscillated(minus(x, optimum)), scales));
  };
}

Function separable_rastrigin(const Instance& in) {
  return [optimum = in.optimum(), scales = in.lambda(10)](const Vector& x) {
    return rastrigin(scaled(asymmetric(oscillated(minus(x, optimum)), 0.2), scales));
  };
}

Function bueche_rastrigin(const Instance& in) {
  Vector optimum = in.optimum();
  for (std::size_t i = 0; i < in.length; i += 2) optimum[i] = std::abs(optimum[i]);
  return [optimum, scales = in.lambda(10)](const Vector& x) {
    Vector z = scaled(oscillated(minus(x, optimum)), scales);
    for (std::size_t i = 0; i < z.size(); i += 2) z[i] *= z[i] > 0 ? 10 : 1;
    return rastrigin(z);
  };
}

Function linear_slope(const Instance& in) {
  return [signs = signs_of(in.optimum(), 0, 1), slopes = in.lambda(100)](const Vector& x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
      sum += slopes[i] * std::max(0.0, 5 - signs[i] * x[i]);
    return sum;
  };
}

Function attractive_sector(const Instance& in) {
  return [optimum = in.optimum(), map = in.r() * in.lambda_q(10)](const Vector& x) {
    Vector z = map * minus(x, optimum);
    for (std::size_t i = 0; i < z.size(); ++i) z[i] *= z[i] * optimum[i] > 0 ? 100 : 1;
    return power(oscillated(sphere(z)), 0.9);
  };
}

Function step_ellipsoid(const Instance& in) {
  return [optimum = in.optimum(), map = in.lambda_q(10), r = in.r(),
          scales = in.lambda(100)](const Vector& x) {
    Vector z = map * minus(x, optimum);
    const double slope = std::abs(z[0]) / 1e4;
    for (double& gene : z) {
      gene = std::abs(gene) > 0.5 ? std::floor(gene + 0.5) : std::floor(10 * gene + 0.5) / 10;
    }
    return 0.1 * std::max(slope, sphere(scaled(r * z, scales)));
  };
}

Function shifted_rosenbrock(const Instance& in) {
  return [optimum = affine(in.optimum(), 0.75, 0), scale = in.rosenbrock_scale()](const Vector& x) {
    return rosenbrock(affine(minus(x, optimum), scale, 1));
  };
}

Function rotated_rosenbrock(const Instance& in) {
  return [q = in.q(), scale = in.rosenbrock_scale()](const Vector& x) {
    return rosenbrock(affine(q * x, scale, 0.5));
  };
}

Function rotated_ellipsoid(const Instance& in) {
  return [optimum = in.optimum(), r = in.r(), scales = in.lambda(1e6)](const Vector& x) {
    return sphere(scaled(oscillated(r * minus(x, optimum)), scales));
  };
}

Function discus(const Instance& in) {
  return [optimum = in.optimum(), r = in.r()](const Vector& x) {
    const Vector z = oscillated(r * minus(x, optimum));
    return 1e6 * square(z[0]) + sphere(std::span(z).subspan(1));
  };
}

Function bent_cigar(const Instance& in) {
  return [optimum = random_optimum(in.length, in.seed + 1'000'000), r = in.r()](const Vector& x) {
    const Vector z = r * asymmetric(r * minus(x, optimum), 0.5);
    return square(z[0]) + 1e6 * sphere(std::span(z).subspan(1));
  };
}

Function sharp_ridge(const Instance& in) {
  return [optimum = in.optimum(), map = in.r() * in.lambda_q(10)](const Vector& x) {
    const Vector z = map * minus(x, optimum);
    return square(z[0]) + 100 * std::sqrt(sphere(std::span(z).subspan(1)));
  };
}

Function different_powers(const Instance& in) {
  return [optimum = in.optimum(), r = in.r()](const Vector& x) {
    const Vector z = r * minus(x, optimum);
    double sum = 0;
    for (std::size_t i = 0; i < z.size(); ++i) {
      sum += power(std::abs(z[i]), 2 + 4 * position(i, z.size()));
    }
    return std::sqrt(sum);
  };
}

Function rotated_rastrigin(const Instance& in) {
  return [optimum = in.optimum(), r = in.r(), map = in.r() * in.lambda_q(10)](const Vector& x) {
    return rastrigin(map * asymmetric(oscillated(r * minus(x, optimum)), 0.2));
  };
}

Function weierstrass(const Instance& in) {
  return [optimum = in.optimum(), r = in.r(), map = in.r() * in.lambda_q(0.01)](const Vector& x) {
    double sum = 0;
    for (const double z : map* oscillated(r * minus(x, optimum))) {
      // The paper's cos(2π 3^k (z + ½)) - cos(π 3^k) is 1 - cos(2π 3^k z). Cubing a point of the
      // unit circle triples its angle.
      double cos = math::cos(two_pi * z);
      double sin = math::sin(two_pi * z);
      double weight = 1;
      for (int k = 0; k < 12; ++k, weight /= 2) {
        sum += weight * (1 - cos);
        const double next_cos = cos * (square(cos) - 3 * square(sin));
        sin *= 3 * square(cos) - square(sin);
        cos = next_cos;
      }
    }
    const double mean = std::max(0.0, sum / length_of(x));
    return 10 * mean * square(mean);
  };
}

Function schaffer(const Instance& in, double condition) {
  return [optimum = in.optimum(), r = in.r(), map = in.lambda_q(condition)](const Vector& x) {
    const Vector z = map * asymmetric(r * minus(x, optimum), 0.5);
    double sum = 0;
    for (std::size_t i = 0; i + 1 < z.size(); ++i) {
      const double s = std::sqrt(square(z[i]) + square(z[i + 1]));
      sum += std::sqrt(s) * (1 + square(math::sin(50 * power(s, 0.2))));
    }
    return square(sum / (length_of(x) - 1));
  };
}

Function griewank_rosenbrock(const Instance& in) {
  return [q = in.q(), scale = in.rosenbrock_scale()](const Vector& x) {
    const Vector z = affine(q * x, scale, 0.5);
    double sum = 0;
    for (std::size_t i = 0; i + 1 < z.size(); ++i) {
      const double s = rosenbrock(std::span(z).subspan(i, 2));
      sum += s / 4000 + (1 - math::cos(s));
    }
    return 10 * sum / (length_of(x) - 1);
  };
}

Function schwefel(const Instance& in) {
  return [signs = signs_of(uniform_numbers(in.length, in.seed), 0.5, 2),
          scales = in.lambda(10)](const Vector& x) {
    constexpr double best = 4.2096874637;
    double waves = 0;
    double penalty = 0;
    double previous = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double offset = signs[i] * x[i] - best;
      const double z = 100 * (scales[i] * (offset + previous / 4) + best);
      previous = offset;
      waves += z * math::sin(std::sqrt(std::abs(z)));
      penalty += square(std::max(0.0, std::abs(z) - 500));
    }
    return std::max(0.0, penalty + 418.9828872724339 - waves / length_of(x)) / 100;
  };
}

/// The first peak is the highest. The others lie within ±`reach`.
Function gallagher(const Instance& in, std::size_t count, double reach, double first_condition) {
  struct Peak {
    double log_height;
    Vector centre, weights;
  };
  const Matrix q = in.q();
  const Vector places = affine(uniform_numbers(count * in.length, in.seed), 2 * reach, -reach);
  const std::vector<std::size_t> ranks = random_order(count - 1, in.seed);
  std::vector<Peak> peaks;
  for (std::size_t i = 0; i < count; ++i) {
    const Vector centre = q * std::span(places).subspan(i * in.length, in.length);
    Peak& peak =
        peaks.emplace_back(i == 0 ? Peak{math::log(10), affine(centre, 0.8, 0)}
                                  : Peak{math::log(1.1 + 8 * position(i - 1, count - 1)), centre});
    const double condition =
        i == 0 ? first_condition : math::pow(1000, position(ranks[i - 1], count - 1));
    const std::int64_t seed = in.seed + 1000 * static_cast<std::int64_t>(i);
    for (const std::size_t rank : random_order(in.length, seed)) {
      const double weight = math::pow(condition, position(rank, in.length) - 0.5);
      peak.weights.push_back(weight / (2 * length_of(centre)));
    }
  }
  return [q, peaks](const Vector& x) {
    const Vector z = q * x;
    double highest = -std::numeric_limits<double>::infinity();
    for (const Peak& peak : peaks) {
      double height = peak.log_height;
      for (std::size_t i = 0; i < z.size(); ++i) {
        height -= peak.weights[i] * square(z[i] - peak.centre[i]);
      }
      highest = std::max(highest, height);
    }
    return square(oscillated(10 - math::exp(highest)));
  };
}

Function katsuura(const Instance& in) {
  const double exponent = 10 / math::pow(static_cast<double>(in.length), 1.2);
  return [optimum = in.optimum(), map = in.r() * in.lambda_q(100), exponent](const Vector& x) {
    const Vector z = map * minus(x, optimum);
    double logs = 0;
    for (std::size_t i = 0; i < z.size(); ++i) {
      // The distance of 2^j z from a whole number follows from that of 2^(j-1) z, exactly.
      double distance = std::abs(z[i] - std::round(z[i]));
      double sum = 0;
      double weight = 0.5;
      for (int j = 1; j <= 32; ++j, weight /= 2) {
        distance = std::min(2 * distance, 1 - 2 * distance);
        sum += weight * distance;
      }
      logs += math::log(1 + static_cast<double>(i + 1) * sum);
    }
    return 10 / square(length_of(x)) * (math::exp(exponent * logs) - 1);
  };
}

Function lunacek(const Instance& in) {
  return [signs = signs_of(normal_numbers(in.length, in.seed), 0, 2),
          map = in.r() * in.lambda_q(100)](const Vector& x) {
    constexpr double mu0 = 2.5;
    const double s = 1 - 1 / (2 * std::sqrt(length_of(x) + 20) - 8.2);
    const double mu1 = -std::sqrt((square(mu0) - 1) / s);
    const Vector from_best = affine(scaled(x, signs), 1, -mu0);
    const double other_funnel = length_of(x) + s * sphere(affine(from_best, 1, mu0 - mu1));
    double waves = 0;
    for (const double z : map* from_best) waves += 1 - math::cos(two_pi * z);
    return std::min(sphere(from_best), other_funnel) + 10 * waves;
  };
}

}  // namespace

Function make_function(int number, int instance, std::size_t length) {
  constexpr std::array<Function (*)(const Instance&), function_count> makers{
      shifted_sphere,
      separable_ellipsoid,
      separable_rastrigin,
      bueche_rastrigin,
      linear_slope,
      attractive_sector,
      step_ellipsoid,
      shifted_rosenbrock,
      rotated_rosenbrock,
      rotated_ellipsoid,
      discus,
      bent_cigar,
      sharp_ridge,
      different_powers,
      rotated_rastrigin,
      weierstrass,
      [](const Instance& in) { return schaffer(in, 10); },
      [](const Instance& in) { return schaffer(in, 1000); },
      griewank_rosenbrock,
      schwefel,
      [](const Instance& in) { return gallagher(in, 101, 5, std::sqrt(1000.0)); },
      [](const Instance& in) { return gallagher(in, 21, 4.9, 1000); },
      katsuura,
      lunacek};
  // These two are variants of the function before them, and share its seed.
  const int seed = number == 4 || number == 18 ? number - 1 : number;
  return [function = makers.at(number - 1)({length, seed + std::int64_t{10'000} * instance}),
          weight = penalty_weight(number, length)](const Vector& x) {
    double outside = 0;
    for (const double gene : x) outside += square(std::max(0.0, std::abs(gene) - 5));
    return function(x) + weight * outside;
  };
}

}  // namespace evoterra::fitness::bbob
