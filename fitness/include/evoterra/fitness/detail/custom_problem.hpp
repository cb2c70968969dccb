// The user's type is hidden behind functions, so that the engine for real and bit genomes is
// compiled once, and not again in every plug-in.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "evoterra/fitness/context.hpp"
#include "evoterra/framework/plugin.hpp"
#include "evoterra/ga/bits.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::detail {

/// The keys that a problem has whether it is written in C++, in Python or as a command.
struct CustomSettings {
  Parameters parameters;
  std::vector<std::string> files;
  bool noisy = false;
  Sampling sampling;
  bool maximize = false;

  void declare(Settings& settings);
};

using VectorSpace = std::variant<ga::RealSpace, ga::BitSpace>;

/// Declares the key `genome`, whose type is one of `types`: "real" and "bits".
VectorSpace declare_genome(Settings& settings, const std::vector<std::string>& types);

template <class Space>
struct CustomProblem {
  using Genome = typename Space::Genome;

  Space genomes;
  CustomSettings custom;
  std::function<void(Batch<Genome>&)> score;
  std::function<void()> prepare = [] {};
  std::function<std::string()> defaults = [] { return "{}"; };
  std::function<std::vector<Metric>(const Genome&)> metrics = [](const Genome& /*genome*/) {
    return std::vector<Metric>();
  };
  std::function<std::vector<Artifact>(const Genome&)> artifacts = [](const Genome& /*genome*/) {
    return std::vector<Artifact>();
  };
  bool fallible = false;
  std::optional<ScoreShape> shape;

  const Space& space() const { return genomes; }
  bool noisy() const { return custom.noisy; }
  Sampling sampling() const { return custom.sampling; }
  bool maximize() const { return custom.maximize; }
  bool may_fail() const { return fallible; }
  std::optional<ScoreShape> score_shape() const { return shape; }
};

AnyProblem any_problem(CustomProblem<ga::RealSpace> problem);
AnyProblem any_problem(CustomProblem<ga::BitSpace> problem);

template <class Space>
AnyProblem any_problem(CustomProblem<Space> problem) {
  return AnyProblem(std::move(problem));
}

template <class P, class Genome>
void score_in_context(const P& own, const Parameters& parameters, Batch<Genome>& batch) {
  if constexpr (requires { own.score(batch); }) {
    own.score(batch);
  } else {
    batch.score_each([&](const Genome& genome, Seeds seeds) {
      const Context context{seeds.evaluation, seeds.generation, parameters};
      if constexpr (requires { own.fitness(genome, context); }) {
        return own.fitness(genome, context);
      } else if constexpr (requires { own.fitness(genome, seeds); }) {
        return own.fitness(genome, seeds);
      } else {
        return own.fitness(genome);
      }
    });
  }
}

template <class P, class Space>
AnyProblem custom_problem(const std::shared_ptr<P>& own, const Space& space,
                          const CustomSettings& custom) {
  using Genome = typename Space::Genome;
  CustomProblem<Space> problem{space, custom};
  problem.score = [own, parameters = custom.parameters](Batch<Genome>& batch) {
    score_in_context(*own, parameters, batch);
  };
  if constexpr (requires { own->prepare(); }) problem.prepare = [own] { own->prepare(); };
  if constexpr (requires { own->defaults(); }) problem.defaults = [own] { return own->defaults(); };
  if constexpr (requires { own->metrics(Genome{}); }) {
    problem.metrics = [own](const Genome& genome) { return own->metrics(genome); };
  }
  if constexpr (requires { own->artifacts(Genome{}); }) {
    problem.artifacts = [own](const Genome& genome) { return own->artifacts(genome); };
  }
  if constexpr (requires { own->may_fail(); }) problem.fallible = own->may_fail();
  problem.shape = score_shape_of<P, Genome>(*own);
  return any_problem(std::move(problem));
}

template <class P>
CustomSettings read_custom_settings(P& own, Settings& settings) {
  if constexpr (requires { own.declare(settings); }) own.declare(settings);
  CustomSettings custom;
  if constexpr (requires { own.noisy(); }) custom.noisy = own.noisy();
  if constexpr (requires { own.maximize(); }) custom.maximize = own.maximize();
  custom.declare(settings);
  if (settings.listing()) return custom;
  if constexpr (requires { own.configure(custom.parameters, custom.files); }) {
    own.configure(custom.parameters, custom.files);
  } else if constexpr (requires { own.configure(custom.parameters); }) {
    own.configure(custom.parameters);
  }
  return custom;
}

template <class P>
AnyProblem read_custom_problem(const std::shared_ptr<P>& own, Settings& settings) {
  const CustomSettings custom = read_custom_settings(*own, settings);
  if constexpr (requires { own->space(); }) {
    return custom_problem(own, own->space(), custom);
  } else if constexpr (requires { typename P::Genome; }) {
    constexpr bool real = std::is_same_v<typename P::Genome, ga::RealVector>;
    static_assert(real || std::is_same_v<typename P::Genome, ga::BitString>,
                  "a genome other than std::vector<double> and ga::BitString needs a space()");
    using Space = std::conditional_t<real, ga::RealSpace, ga::BitSpace>;
    const VectorSpace space = declare_genome(settings, {std::string(Space::name)});
    return custom_problem(own, std::get<Space>(space), custom);
  } else {
    return std::visit([&](const auto& space) { return custom_problem(own, space, custom); },
                      declare_genome(settings, {"real", "bits"}));
  }
}

}  // namespace evoterra::detail
