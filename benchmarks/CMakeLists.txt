# Each NAME.cpp becomes build/benchmarks/bench_NAME. Most are one side of a comparison, which the
# Python script of the same name runs beside its peer.

find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name} PRIVATE evoterra::fitness benchmark::benchmark fmt::fmt)
endforeach()
