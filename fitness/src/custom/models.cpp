#include "evoterra/fitness/detail/custom_problem.hpp"

namespace evoterra::detail {

AnyProblem any_problem(CustomProblem<ga::RealSpace> problem) { return {std::move(problem)}; }
AnyProblem any_problem(CustomProblem<ga::BitSpace> problem) { return {std::move(problem)}; }

}  // namespace evoterra::detail
