evoterra_library(simd)

# evoterra_kernels(TARGET FILE [INTERLEAVED])
#
# Compiles src/FILE of a library once for each instruction set. The file itself is built for the
# baseline, and for each other set a generated file includes it. With INTERLEAVED, GCC interleaves
# the steps of independent vectors, which gains up to a third in a long loop.
function(evoterra_kernels target file)
  set(sources src/${file})
  if(NOT EVOTERRA_PORTABLE)
    cmake_path(GET file STEM stem)
    foreach(set portable avx512)
      set(${set} ${CMAKE_CURRENT_BINARY_DIR}/kernels/${stem}_${set}.cpp)
      file(CONFIGURE OUTPUT ${${set}} @ONLY
           CONTENT "#define EVOTERRA_INSTRUCTION_SET @set@\n#include \"@file@\"\n")
    endforeach()
    target_sources(${target} PRIVATE ${portable} ${avx512})
    list(APPEND sources ${portable} ${avx512})
    # Even a debug build must inline here: see lanes.hpp.
    set_property(SOURCE ${avx512} PROPERTY COMPILE_OPTIONS -march=x86-64-v4 -O2)
  endif()
  # clang-tidy does not know these options.
  if(INTERLEAVED IN_LIST ARGN AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT EVOTERRA_LINT)
    set_property(SOURCE ${sources} APPEND PROPERTY COMPILE_OPTIONS -fschedule-insns -fsched-pressure)
  endif()
  set_source_files_properties(${sources} PROPERTIES
                              SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
endfunction()
