find_package(PNG REQUIRED)

evoterra_library(terrain PUBLIC evoterra::framework PRIVATE fmt::fmt PNG::PNG)

# These kernels are called only where the processor has AVX-512 (see src/lanes.hpp). Even a debug
# build must inline them, or the linker might pick their copy of a function for all to use.
if(NOT EVOTERRA_PORTABLE)
  set_source_files_properties(src/wide_kernels.cpp PROPERTIES
                              COMPILE_OPTIONS "-march=x86-64-v4;-O2")
endif()
