#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "evoterra/fitness/context.hpp"
#include "evoterra/fitness/detail/models.hpp"

namespace evoterra::detail {

/// The keys that a problem has whether it is written in C++, in Python or as a command.
struct CustomSettings : ScoreOptions {
  Parameters parameters;
  std::vector<std::string> files;

  /// With `has_sampling`, `sampling` is the problem's own, and gives the defaults.
  void declare(Settings& settings, bool has_sampling);
};

using VectorSpace = std::variant<ga::RealSpace, ga::BitSpace>;

/// Declares the key `genome`, whose type is one of `types`: "real" and "bits".
VectorSpace declare_genome(Settings& settings, const std::vector<std::string>& types);

/// Release 0.1.0 left an answer's constraints out, and its experiments keep their results.
template <class P, class Space>
bool predates_constraints(const P& /*problem*/, [[maybe_unused]] const Space& space) {
  if constexpr (std::is_same_v<Space, ga::RealSpace>) {
    return space.bounded;
  } else {
    return std::is_same_v<Space, ga::BitSpace> || requires(const P& own) { own.space(); };
  }
}

template <class P, class Space>
AnyProblem custom_problem(const std::shared_ptr<P>& own, const Space& space,
                          const CustomSettings& custom) {
  ProblemDefinition<Space> definition(
      own, space, [parameters = custom.parameters](Seeds seeds, const auto& batch) {
        return Context{seeds.evaluation, seeds.generation, parameters,
                       batch.run(),      batch.repeat(),   batch.generation()};
      });
  definition.scorer.noisy = custom.noisy;
  definition.scorer.maximize = custom.maximize;
  definition.scorer.sampling = custom.sampling;
  definition.scorer.constraints = custom.constraints;
  definition.scorer.states_constraints = custom.states_constraints;
  definition.scorer.obeys_constraints =
      custom.states_constraints || !predates_constraints(*own, space);
  if (members::Function<members::configure, P>) definition.found.emplace_back("configure");
  AnyProblem problem;
  problem.model = model_of(std::move(definition));
  return problem;
}

template <class P>
CustomSettings read_custom_settings(P& own, Settings& settings) {
  const NoContext none;
  members::call_with_or_without<members::declare>(own, settings, none);
  CustomSettings custom;
  members::Finder finder;
  custom.find_in(own, finder);
  const ScoreOptions before = custom;
  custom.declare(settings, std::ranges::count(finder.found, members::sampling::name) > 0);
  if (!settings.listing()) {
    members::call_with_or_without<members::configure>(own, custom.parameters, custom.files);
    ScoreOptions after;
    after.find_in(own, finder);
    if ((after.maximize != before.maximize && after.maximize != custom.maximize) ||
        (after.noisy != before.noisy && after.noisy != custom.noisy)) {
      warn_once(
          "a problem's `configure` changes `maximize` or `noisy`, which have been read by then; "
          "set problem.maximize or problem.noisy instead");
    }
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
