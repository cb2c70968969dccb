// The kernel once more, compiled for AVX-512. It is flattened, so this file shares no function
// with the others.

#include "kernel.hpp"

namespace evoterra::nn {

#ifdef EVOTERRA_PORTABLE
const Kernel wide_kernel = VectorKernel<16>::kernel;
#else
const Kernel wide_kernel = VectorKernel<64>::kernel;
#endif

}  // namespace evoterra::nn
