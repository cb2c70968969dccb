#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "evoterra/framework/operators.hpp"
#include "evoterra/framework/operators/selection.hpp"
#include "evoterra/framework/step_context.hpp"

namespace evoterra {

enum class Variation {
  one_of,      ///< An offspring is crossed, or mutated, or else a copy of its parent.
  in_sequence  ///< An offspring may be crossed, and may then be mutated.
};

/// Makes offspring by crossover and mutation.
template <class Genome>
struct Breeding {
  Variation variation = Variation::in_sequence;
  Crossover<Genome> crossover;
  Mutation<Genome> mutation;

  /// `count` scored offspring of the parents that `choose` picks.
  Population<Genome> operator()(const Population<Genome>& parents, const Chooser& choose,
                                std::size_t count, StepContext<Genome>& context) const {
    const auto pick = [&](Random & random) -> const auto& { return parents[choose(random)]; };
    return offspring(pick, count, context);
  }

  /// The same for parents that are kept elsewhere: `pick(random)` returns a reference to one.
  template <class Pick>
  Population<Genome> offspring(const Pick& pick, std::size_t count,
                               StepContext<Genome>& context) const {
    return breed(count, context, [&](std::size_t /*i*/, Random& random) {
      Plan plan = draw_plan(pick(random), random);
      if (plan.cross) plan.mate = &pick(random).genome;
      return plan;
    });
  }

  /// One offspring that is not scored yet, for a window.
  template <class Pick>
  Individual<Genome> unscored_offspring(const Pick& pick, StepContext<Genome>& context) const {
    Random random = context.random("breeding");
    Plan plan = draw_plan(pick(random), random);
    if (plan.cross) plan.mate = &pick(random).genome;
    Individual<Genome> child;
    carry_out(&plan, &child, {&random, 1});
    return child;
  }

  /// As `offspring`, with two offspring for each two of `couples`, one that starts from each. Twins
  /// are crossed by the same random numbers, so that what one leaves of the parents, the other
  /// takes.
  Population<Genome> twins(const Population<Genome>& parents, std::span<const std::size_t> couples,
                           std::size_t count, StepContext<Genome>& context) const {
    const std::uint64_t seed = context.random("twins").bits();
    std::vector<Random> shared;
    shared.reserve(count);
    for (std::size_t i = 0; i < count; ++i)
      shared.push_back(Random(seed, "twins", {.slot = i / 2}));
    return breed(count, context, [&](std::size_t i, Random& /*own*/) {
      Plan plan = draw_plan(parents[couples[i]], shared[i]);
      if (plan.cross) plan.mate = &parents[couples[i ^ 1U]].genome;
      return plan;
    });
  }

  template <class Space>
  void declare(Settings& settings, const Space& space) {
    settings.choose("variation", variation, {"one_of", "in_sequence"},
                    "Whether an offspring is crossed or mutated, or crossed and then mutated");
    crossover = settings.part(roles::crossover<Space>, "crossover", "none",
                              "How two genomes make one", space);
    mutation =
        settings.part(roles::mutation<Space>, "mutation", "none", "How a genome changes", space);
    settings.check(
        variation != Variation::one_of || crossover.probability + mutation.probability < 1 + 1e-9,
        "variation",
        "with \"one_of\", crossover.probability and mutation.probability must add up to at most 1; "
        "lower one of them, or use \"in_sequence\"");
  }

 private:
  /// How one offspring is made.
  struct Plan {
    const Individual<Genome>* parent;
    bool cross;
    bool mutate;
    Random* crossing;
    const Genome* mate;
  };

  Plan draw_plan(const Individual<Genome>& parent, Random& random) const {
    const double draw = random.uniform();
    const bool cross = draw < crossover.probability;
    const bool mutate = variation == Variation::in_sequence
                            ? random.chance(mutation.probability)
                            : !cross && draw < crossover.probability + mutation.probability;
    return {&parent, cross, mutate, &random, nullptr};
  }

  template <class Planner>
  Population<Genome> breed(std::size_t count, StepContext<Genome>& context,
                           const Planner& planner) const {
    Population<Genome> children = context.blanks(count);
    std::vector<Plan> plans(count);
    // Two operators that may throw go child by child, so that the first error is always the same.
    const bool together = crossover.apply.for_group || mutation.apply.for_group;
    context.for_groups("breeding", count, [&](std::size_t first, std::span<Random> streams) {
      const std::size_t step = together ? streams.size() : 1;
      for (std::size_t done = 0; done < streams.size(); done += step) {
        for (std::size_t i = done; i < done + step; ++i) {
          plans[first + i] = planner(first + i, streams[i]);
        }
        carry_out(&plans[first + done], &children[first + done], streams.subspan(done, step));
      }
    });
    context.score(children);
    if (mutation.on_evaluated) mutate_and_report(children, plans, context);
    return children;
  }

  /// There is a plan and a child for each stream.
  void carry_out(const Plan* plans, Individual<Genome>* children, std::span<Random> streams) const {
    std::array<detail::Operands<Genome>, detail::max_group_size> group{};
    std::size_t count = 0;
    for (std::size_t i = 0; i < streams.size(); ++i) {
      children[i].genome = plans[i].parent->genome;
      group[count] = {&children[i].genome, plans[i].mate, plans[i].crossing};
      count += plans[i].cross ? 1 : 0;
    }
    crossover.apply.all({group.data(), std::exchange(count, 0)});

    for (std::size_t i = 0; i < streams.size(); ++i) {
      group[count] = {&children[i].genome, nullptr, &streams[i]};
      count += plans[i].mutate ? 1 : 0;
    }
    if (!mutation.on_evaluated) mutation.apply.all({group.data(), count});

    for (std::size_t i = 0; i < streams.size(); ++i) {
      Individual<Genome>& child = children[i];
      child.scored_in = plans[i].parent->scored_in;
      child.forget_score_if_changed(*plans[i].parent);
      if (child.scored_in != child.unscored) child.score = plans[i].parent->score;
    }
  }

  void mutate_and_report(Population<Genome>& children, const std::vector<Plan>& plans,
                         StepContext<Genome>& context) const {
    Population<Genome> before(children.size());
    context.for_each("mutation", children.size(), [&](std::size_t i, Random& random) {
      if (!plans[i].mutate) return;
      before[i] = children[i];
      mutation.apply(children[i].genome, random);
      children[i].forget_score_if_changed(before[i]);
    });
    context.score(children);
    for (std::size_t i = 0; i < children.size(); ++i) {
      if (!plans[i].mutate) continue;
      mutation.on_evaluated(before[i].genome, children[i].genome,
                            children[i].score < before[i].score);
    }
  }
};

}  // namespace evoterra
