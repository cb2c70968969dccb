#include "evoterra/fitness/detail/models.hpp"

namespace evoterra::detail {

template std::shared_ptr<Model> model_of(ProblemDefinition<ga::RealSpace>);
template std::shared_ptr<Model> model_of(ProblemDefinition<ga::BitSpace>);
template std::shared_ptr<Model> model_of(ProblemDefinition<ga::IntegerSpace>);
template std::shared_ptr<Model> model_of(ProblemDefinition<ga::PermutationSpace>);
template std::shared_ptr<Model> model_of(ProblemDefinition<ga::MixedSpace>);
template std::shared_ptr<Model> model_of(ProblemDefinition<gp::Space>);

}  // namespace evoterra::detail
