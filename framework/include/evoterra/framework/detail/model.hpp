#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/framework/detail/execution.hpp"
#include "evoterra/framework/detail/scheduler.hpp"
#include "evoterra/framework/detail/search.hpp"
#include "evoterra/framework/operators/migration.hpp"
#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// A problem and the engine around it, with the genome type hidden.
class Model {
 public:
  virtual ~Model() = default;

  virtual void suggest_defaults(Settings& settings) = 0;

  /// Each reads the key of its name, and returns the populations of the algorithms that it found.
  virtual std::size_t read_algorithm(Settings& experiment, std::string_view help) = 0;
  virtual IslandSizes read_algorithms(Settings& islands, std::string_view help) = 0;

  virtual void assemble(std::size_t islands, Migration migration, Stop stop) = 0;

  virtual bool maximizes() const = 0;
  virtual const std::optional<Workers>& workers() const = 0;

  /// The first call of any of these prepares the problem. The search refers to this model.
  virtual void prepare() const = 0;
  virtual std::unique_ptr<Search> search(std::uint64_t seed, RunLabel label = {},
                                         Scheduler* scheduler = nullptr) const = 0;
  virtual std::vector<Score> score_packed(std::string_view genomes,
                                          const std::stop_token& interruption) const = 0;
  virtual Outcome assess(std::string_view genome, std::uint64_t seed) const = 0;
  virtual std::vector<Artifact> artifacts(std::string_view genome) const = 0;

  /// What it takes to apply a run's best genome and its front to new data, as JSON. Most problems
  /// have nothing to store, and give an empty text.
  virtual std::string stored_models(const Outcome& outcome) const = 0;
};

}  // namespace evoterra::detail

namespace evoterra {

/// A problem as the registry holds it. Any Problem converts to it (see plugin.hpp).
struct AnyProblem {
  AnyProblem() = default;

  template <class P>
  requires requires { typename P::Genome; }
  AnyProblem(P problem);

  void declare(Settings& settings) const { model->suggest_defaults(settings); }

  std::shared_ptr<detail::Model> model;
};

namespace roles {
inline constexpr Role<AnyProblem> problem{"problem"};
}

}  // namespace evoterra
