#pragma once

#include "kernels/kernels.hpp"

namespace evoterra::gp::kernels {

template <class Real>
struct SmoothTable {
  typename Table<Real>::Loop square, tanh, analytic_quotient;
};

}  // namespace evoterra::gp::kernels
