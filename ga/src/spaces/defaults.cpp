// What "algorithm" and "stop" are if the file does not say. The keys under "by_type" hold for one
// algorithm alone.
#include "evoterra/ga/detail/defaults.hpp"

#include <fmt/core.h>

#include "evoterra/ga/integer.hpp"
#include "evoterra/ga/mixed.hpp"
#include "evoterra/ga/permutation.hpp"

namespace evoterra::ga {
namespace {

constexpr std::string_view number_operators = R"("initialization": "uniform",
    "selection": {"size": 2}, "crossover": {"type": "simulated_binary", "probability": 0.9},
    "mutation": "polynomial")";

constexpr std::string_view direction_keys = R"(
    "nsga3": {"crossover": {"probability": 1.0, "eta": 30.0}, "mutation": {"probability": 0.9}},
    "moead": {"crossover": {"probability": 1.0, "eta": 20.0}})";

constexpr std::string_view differential_keys = R"(
    "differential_evolution": {"population": 30, "recombination": "binomial", "base": "best",
      "best_share": 0.2, "weight": 0.65, "dither": 0.25, "restarts": true})";

std::string number_defaults(std::string_view algorithm) {
  return fmt::format(R"({{"algorithm": {{"type": "{}", {}, "by_type": {{{}, {}}}}},
                         "stop": {{"evaluations": 10000}}}})",
                     algorithm, number_operators, direction_keys, differential_keys);
}

}  // namespace

std::string RealSpace::defaults() {
  return fmt::format(R"({{"algorithm": {{{}, "by_type": {{{}}}}}}})", number_operators,
                     direction_keys);
}

std::string IntegerSpace::defaults() { return number_defaults("differential_evolution"); }

std::string MixedSpace::defaults() { return number_defaults("differential_evolution"); }

std::string PermutationSpace::defaults() {
  return R"({"algorithm": {"type": "mu_plus_lambda", "initialization": "uniform",
    "crossover": {"type": "order", "probability": 0.5},
    "mutation": [{"type": "inversion", "weight": 14}, {"type": "insertion", "weight": 5},
                 {"type": "swap", "weight": 1}],
    "by_type": {"mu_plus_lambda": {"population": 1, "offspring": 8, "crossover": "none"}}},
    "stop": {"evaluations": 10000}})";
}

std::string detail::real_defaults(const RealSpace& space, bool constrained) {
  // Beyond this, a covariance takes too long to learn.
  constexpr std::size_t most_for_cma_es = 200;
  if (!constrained && !space.is_open()) return RealSpace::defaults();
  const bool by_differences = constrained || space.length > most_for_cma_es;
  return number_defaults(by_differences ? "differential_evolution" : "cma_es");
}

}  // namespace evoterra::ga
