// The engine for the built-in genomes is compiled once, and not again with every problem.
#pragma once

#include "evoterra/fitness/any_space.hpp"
#include "evoterra/framework/plugin.hpp"

namespace evoterra::detail {

extern template std::shared_ptr<Model> model_of(ProblemDefinition<ga::RealSpace>);
extern template std::shared_ptr<Model> model_of(ProblemDefinition<ga::BitSpace>);
extern template std::shared_ptr<Model> model_of(ProblemDefinition<ga::IntegerSpace>);
extern template std::shared_ptr<Model> model_of(ProblemDefinition<ga::PermutationSpace>);
extern template std::shared_ptr<Model> model_of(ProblemDefinition<ga::MixedSpace>);
extern template std::shared_ptr<Model> model_of(ProblemDefinition<gp::Space>);

}  // namespace evoterra::detail
