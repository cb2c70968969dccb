evoterra_library(gp PUBLIC evoterra::framework PRIVATE evoterra::simd fmt::fmt)

# GCC interleaves the steps of independent vectors only when asked to, which gains a third.
# clang-tidy does not know these options.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT EVOTERRA_LINT)
  set(interleave -fschedule-insns -fsched-pressure)
endif()
evoterra_kernels(evoterra_gp kernels/loops.cpp ${interleave})
evoterra_kernels(evoterra_gp kernels/land.cpp ${interleave})
evoterra_kernels(evoterra_gp kernels/smooth.cpp ${interleave})
evoterra_kernels(evoterra_gp kernels/fitting.cpp)
