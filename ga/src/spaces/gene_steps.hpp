// Random changes of one gene of an integer or mixed genome.
#pragma once

#include "evoterra/framework/random.hpp"
#include "evoterra/ga/relaxation.hpp"

namespace evoterra::ga {

/// Any of the values. Those of a logarithmic gene are drawn uniformly in their logarithm.
double any_value(const GeneRange& range, Random& random);

/// The same but for `value`, if there is another.
double other_value(const GeneRange& range, double value, Random& random);

/// The whole number above or below `value`, whichever there is; for a choice, any other.
double neighbour(const GeneRange& range, double value, bool above, Random& random);

}  // namespace evoterra::ga
