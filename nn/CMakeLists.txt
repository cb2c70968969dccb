evoterra_library(nn PUBLIC Eigen3::Eigen PRIVATE fmt::fmt)

# This kernel is called only where the processor has AVX-512. Even a debug build must inline all
# of it, or the linker might pick its copy of a function for all to use.
if(NOT EVOTERRA_PORTABLE)
  set_source_files_properties(src/wide_kernel.cpp PROPERTIES
                              COMPILE_OPTIONS "-march=x86-64-v4;-O2")
endif()
