cmake_minimum_required(VERSION 3.22)
project(evoterra VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "An evolutionary-computation research framework")

option(EVOTERRA_TESTS "Build the tests" ON)
option(EVOTERRA_BENCHMARKS "Build the benchmarks" OFF)
option(EVOTERRA_PORTABLE "Build for processors without x86-64-v3 (slower)" OFF)
option(EVOTERRA_WERROR "Treat compiler warnings as errors" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(CompilerOptions)
include(Dependencies)
include(Embed)
include(Library)

add_subdirectory(framework)
add_subdirectory(ga)
add_subdirectory(gp)
add_subdirectory(nn)
add_subdirectory(terrain)
add_subdirectory(fitness)
add_subdirectory(experiments)
add_subdirectory(cli)
include(Install)

add_subdirectory(python)

if(EVOTERRA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(EVOTERRA_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
