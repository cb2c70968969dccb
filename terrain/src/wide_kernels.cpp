// The kernels once more, compiled for AVX-512. They are flattened, so this file shares no function
// with the others.

#include "flat_kernel.hpp"
#include "water_kernel.hpp"

namespace evoterra::terrain {

template bool mark_flat_row<double, wide_bytes>(const SobelRows<double>&, const FlatTest<double>&,
                                                std::uint64_t*);
template bool mark_flat_row<float, wide_bytes>(const SobelRows<float>&, const FlatTest<float>&,
                                               std::uint64_t*);
template void make_water_pass<wide_bytes>(const WaterErosion&, const WaterPass&, std::size_t);

}  // namespace evoterra::terrain
