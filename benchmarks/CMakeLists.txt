# Each NAME.cpp becomes build/benchmarks/bench_NAME. Most are one side of a comparison, which the
# Python script of the same name runs beside its peer.

find_package(benchmark REQUIRED)
find_package(pagmo QUIET)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(NOT pagmo_FOUND)
  message(STATUS "No pagmo, so no bench_pagmo; the package libpagmo-dev adds it")
  list(FILTER sources EXCLUDE REGEX "/pagmo\\.cpp$")
endif()
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE evoterra::fitness evoterra::world
                        benchmark::benchmark fmt::fmt)
endforeach()

if(pagmo_FOUND)
  target_link_libraries(bench_pagmo PRIVATE Pagmo::pagmo nlohmann_json::nlohmann_json)
  target_compile_options(bench_pagmo PRIVATE -O1) # Both sides' work is in their libraries.
  # Its CMA-ES hands over Eigen matrices, which must be freed as a build without AVX allocates them.
  target_compile_definitions(bench_pagmo PRIVATE EIGEN_DONT_VECTORIZE)
endif()
