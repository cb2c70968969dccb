#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "evoterra/framework/detail/model.hpp"
#include "evoterra/framework/detail/typed_search.hpp"
#include "evoterra/framework/score_shape.hpp"

namespace evoterra::detail {

/// The text form is that of the space, unless the problem has its own.
template <class P, class Space, class Genome = typename P::Genome>
Presentation<Genome> presentation_of(const P& problem, const Space& space) {
  const auto& writer = [&]() -> const auto& {
    if constexpr (requires { problem.parse(problem.text(Genome{})); }) {
      return problem;
    } else {
      return space;
    }
  }
  ();
  return {[&writer](const Genome& genome) { return writer.text(genome); },
          [&writer](std::string_view text) { return writer.parse(text); },
          [&]([[maybe_unused]] const Genome& genome) -> std::vector<Metric> {
            if constexpr (requires { problem.metrics(genome); }) return problem.metrics(genome);
            return {};
          }};
}

/// A problem that does not say, and whose fitness is a bare number, has nothing else.
template <class P, class Genome = typename P::Genome>
std::optional<ScoreShape> score_shape_of([[maybe_unused]] const P& problem) {
  constexpr bool takes_batches = requires(const P& one, Batch<Genome>& batch) { one.score(batch); };
  constexpr bool is_bare_number = requires(const P& one) { double{one.fitness(Genome{}, Seeds{})}; }
  || requires(const P& one) { double{one.fitness(Genome{})}; };
  if constexpr (requires { problem.score_shape(); }) {
    return problem.score_shape();
  } else if constexpr (is_bare_number && !takes_batches) {
    return ScoreShape{};
  } else {
    return std::nullopt;
  }
}

template <Problem P>
class TypedModel final : public Model {
  using Genome = typename P::Genome;
  static_assert(
      requires(const P& problem) { problem.space(); },
      "give the problem a space(), or register it by evoterra::add_problem");
  using Space = std::remove_cvref_t<decltype(std::declval<const P&>().space())>;

 public:
  explicit TypedModel(P problem)
      : problem_(std::make_shared<P>(std::move(problem))),
        space_(problem_->space()),
        presentation_(presentation_of(*problem_, space_)),
        engine_{.problem = Scorer<Genome>(problem_)} {}

  void suggest_defaults(Settings& settings) const override {
    if constexpr (requires { space_.defaults(); }) settings.suggest(space_.defaults());
    if constexpr (requires { problem_->defaults(); }) settings.suggest(problem_->defaults());
    std::string_view other_genome;
    if constexpr (requires { Space::other_genome; }) other_genome = Space::other_genome;
    introduce_problem(settings, score_shape_of(*problem_), other_genome);
  }

  std::size_t read_algorithm(Settings& experiment, std::string_view help) override {
    algorithm_ =
        experiment.part(roles::algorithm<Space>, "algorithm", "generational", help, space_);
    return algorithm_.population;
  }

  IslandSizes read_algorithms(Settings& islands, std::string_view help) override {
    engine_.islands = islands.parts(roles::algorithm<Space>, "algorithms", help, space_);
    IslandSizes sizes;
    for (const Algorithm<Genome>& own : engine_.islands) sizes.push_back(own.population);
    return sizes;
  }

  void assemble(std::size_t islands, Migration migration, Stop stop) override {
    engine_.islands.resize(islands, algorithm_);
    engine_.migration = std::move(migration);
    engine_.stop = stop;
  }

  bool maximizes() const override { return engine_.problem.maximize; }

  std::unique_ptr<Search> search(std::uint64_t seed) const override {
    prepare();
    Engine<Genome> engine = engine_;
    engine.seed = seed;
    return std::make_unique<TypedSearch<Genome>>(std::move(engine), presentation_);
  }

  Outcome assess(std::string_view genome, std::uint64_t seed) const override {
    prepare();
    Individual<Genome> one{presentation_.parse(genome)};
    const Team alone;
    const Execution execution{alone};
    Turn<Genome>(engine_.problem, {execution, seed}).score({&one, 1});
    return {{.score = as_given(one.score, engine_.problem)}, presentation_.all_metrics(one)};
  }

  std::vector<Artifact> artifacts([[maybe_unused]] std::string_view genome) const override {
    if constexpr (requires(const Genome& one) { problem_->artifacts(one); }) {
      prepare();
      return std::as_const(*problem_).artifacts(presentation_.parse(genome));
    }
    return {};
  }

 private:
  void prepare() const {
    if constexpr (requires { problem_->prepare(); }) {
      if (prepared_) return;
      const std::scoped_lock lock(preparing_);
      if (!prepared_) problem_->prepare();
      prepared_ = true;
    }
  }

  std::shared_ptr<P> problem_;
  Space space_;
  Presentation<Genome> presentation_;
  Algorithm<Genome> algorithm_;
  Engine<Genome> engine_;
  mutable std::mutex preparing_;
  mutable std::atomic<bool> prepared_ = false;
};

}  // namespace evoterra::detail
