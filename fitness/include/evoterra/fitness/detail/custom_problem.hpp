#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "evoterra/fitness/context.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/ga/detail/defaults.hpp"

namespace evoterra::detail {

/// The keys that a problem has whether it is written in C++, in Python or as a command.
struct CustomSettings : ScoreOptions {
  Parameters parameters;
  std::vector<std::string> files;

  /// With `has_sampling`, `sampling` is the problem's own, and gives the defaults.
  void declare(Settings& settings, bool has_sampling);
};

/// Declares the key `genome`, for the spaces with these names. The first is the default.
AnySpace declare_genome(Settings& settings, const std::vector<std::string_view>& spaces);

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
  if constexpr (std::is_same_v<Space, ga::RealSpace>) {
    definition.defaults[0] = ga::detail::real_defaults(space, custom.states_constraints);
  }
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

/// A variant of the spaces that a problem without a `space()` takes.
template <class P>
auto spaces_of() {
  if constexpr (requires { std::variant_size<typename P::Spaces>::value; }) {
    return typename P::Spaces{};
  } else if constexpr (!requires { typename P::Genome; }) {
    return std::variant<ga::RealSpace, ga::BitSpace>{};
  } else if constexpr (std::is_same_v<typename P::Genome, ga::BitString>) {
    return std::variant<ga::BitSpace>{};
  } else if constexpr (std::is_same_v<typename P::Genome, ga::IntegerVector>) {
    return std::variant<ga::IntegerSpace, ga::PermutationSpace>{};
  } else if constexpr (std::is_same_v<typename P::Genome, ga::MixedVector>) {
    return std::variant<ga::MixedSpace>{};
  } else if constexpr (std::is_same_v<typename P::Genome, gp::Program>) {
    return std::variant<gp::Space>{};
  } else {
    static_assert(std::is_same_v<typename P::Genome, ga::RealVector>,
                  "a genome other than std::vector<double>, ga::BitString, ga::IntegerVector, "
                  "ga::MixedVector and gp::Program needs a space()");
    return std::variant<ga::RealSpace>{};
  }
}

template <class P, class... Spaces>
AnyProblem with_genome_key(const std::shared_ptr<P>& own, Settings& settings,
                           const CustomSettings& custom, const std::variant<Spaces...>& /*taken*/) {
  const AnySpace chosen = declare_genome(settings, {Spaces::name...});
  AnyProblem problem;
  const auto make_if = [&](const auto* space) {
    if (space == nullptr) return;
    if constexpr (requires { own->use_space(*space); }) {
      if (!settings.listing()) own->use_space(*space);
    }
    problem = custom_problem(own, *space, custom);
  };
  (make_if(std::get_if<Spaces>(&chosen)), ...);
  return problem;
}

template <class P>
AnyProblem read_custom_problem(const std::shared_ptr<P>& own, Settings& settings) {
  const CustomSettings custom = read_custom_settings(*own, settings);
  if constexpr (requires { own->space(); }) {
    return custom_problem(own, own->space(), custom);
  } else {
    return with_genome_key(own, settings, custom, spaces_of<P>());
  }
}

}  // namespace evoterra::detail
