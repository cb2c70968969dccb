#include "kernel.hpp"

namespace evoterra::nn {

#ifdef EVOTERRA_PORTABLE
const Kernel usual_kernel = VectorKernel<16>::kernel;

bool has_wide_vectors() { return false; }
#else
const Kernel usual_kernel = VectorKernel<32>::kernel;

bool has_wide_vectors() {
  return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512bw");
}
#endif

}  // namespace evoterra::nn
