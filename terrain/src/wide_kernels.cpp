// The kernels once more, compiled for AVX-512. They are flattened, so this file shares no function
// with the others.

#include "flat_kernel.hpp"
#include "water_kernel.hpp"

namespace evoterra::terrain {

template bool mark_flat_cells<double, wide_bytes>(GridSpan<double>, FlatTest<double>, Mask&);
template bool mark_flat_cells<float, wide_bytes>(GridSpan<float>, FlatTest<float>, Mask&);
template void make_water_pass<wide_bytes>(const WaterErosion&, const WaterPass&, std::size_t);

}  // namespace evoterra::terrain
