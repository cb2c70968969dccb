// A genome of `space` as a worker reads it.
#pragma once

#include <string>

#include "evoterra/fitness/any_space.hpp"

namespace evoterra::fitness {

std::string genome_json(const AnySpace& space, const ga::RealVector& genes);
std::string genome_json(const AnySpace& space, const ga::BitString& bits);
std::string genome_json(const AnySpace& space, const ga::IntegerVector& genes);
std::string genome_json(const AnySpace& space, const ga::MixedVector& values);
std::string genome_json(const AnySpace& space, const gp::Program& program);

}  // namespace evoterra::fitness
