evoterra_library(gp PUBLIC evoterra::framework PRIVATE fmt::fmt)

set(kernels src/kernels/portable.cpp src/kernels/avx2.cpp src/kernels/avx512.cpp)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CMAKE_UNITY_BUILD)
  # GCC interleaves the steps of independent vectors only when asked to, which gains a third.
  # The unity build is for clang-tidy, which does not know these options.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS -fschedule-insns -fsched-pressure)
endif()
if(NOT EVOTERRA_PORTABLE)
  set_property(SOURCE src/kernels/avx512.cpp APPEND PROPERTY COMPILE_OPTIONS -mavx512f -mavx512dq)
endif()
set_property(SOURCE ${kernels} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
