// What it takes to offer a problem, or a type of genome, to experiment files.
//
// A *space* describes the genomes of one problem, and is the context of their operators:
//
//     using Genome = ...;
//     static constexpr std::string_view name = "real";
//     std::string text(const Genome&) const;      // One line, which parses back bit for bit.
//     Genome parse(std::string_view) const;       // Throws InputError.
//     void check(const Genome&) const;            // Optional: refuses an unfit seed genome.
//     std::string defaults() const;               // Optional: {"algorithm": {...}}.
//     static constexpr std::string_view other_genome;   // Optional: advice if a part does not fit.
//
// A registered problem is a Problem (see problem.hpp) with `space()`, and any of
//
//     void declare(Settings&);                    // Quick: it runs for every case, up front.
//     void prepare();                             // Slow work, done once before any score.
//     std::string defaults() const;               // {"algorithm": ..., "stop": ...}
//     ScoreShape score_shape() const;             // Or an optional one, empty if it cannot tell.
//     void provide_scores(const ScoreShape&);     // Is told what the algorithm needs of a score.
//     std::vector<Metric> metrics(const Genome&) const;
//     std::vector<Artifact> artifacts(const Genome&) const;
//     text and parse, in place of the space's.
//
// One instance may serve several runs at once. A checkpoint holds a genome as its text, unless it
// is a vector of numbers or lists its members in `static auto fields(auto& self)`.
#pragma once

#include <memory>
#include <utility>

#include "evoterra/framework/detail/typed_model.hpp"
#include "evoterra/framework/registry.hpp"

namespace evoterra {

template <class P>
requires requires { typename P::Genome; }
AnyProblem::AnyProblem(P problem) {
  static_assert(
      requires { std::as_const(problem).space(); },
      "give the problem a `space() const`, or register it by evoterra::add_problem");
  const auto own = std::make_shared<P>(std::move(problem));
  detail::ProblemDefinition definition(own, own->space(),
                                       [](Seeds seeds, const auto& /*batch*/) { return seeds; });
  if constexpr (requires { own->parse(own->text(typename P::Genome{})); }) {
    definition.output.use_text_of(own);
    definition.found.insert(definition.found.end(), {"text", "parse"});
  }
  model = detail::model_of(std::move(definition));
}

}  // namespace evoterra
