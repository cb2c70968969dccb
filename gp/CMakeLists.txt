evoterra_library(gp PUBLIC evoterra::framework PRIVATE evoterra::simd fmt::fmt)

evoterra_kernels(evoterra_gp kernels/loops.cpp INTERLEAVED)
evoterra_kernels(evoterra_gp kernels/land.cpp INTERLEAVED)
evoterra_kernels(evoterra_gp kernels/smooth.cpp INTERLEAVED)
evoterra_kernels(evoterra_gp kernels/fitting.cpp)
