find_package(HDF5 REQUIRED COMPONENTS C)

evoterra_library(experiments
  PUBLIC evoterra::framework
  PRIVATE HDF5::HDF5 Boost::headers fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
          ${CMAKE_DL_LIBS})

evoterra_embed(evoterra_experiments evoterra::detail::page
  page/report.html page/report.css page/elements.js page/plot.js page/statistics.js
  page/individuals.js page/relief.js page/viewer.js page/gallery.js page/report.js)

# Looked up at every build, and rewritten only when it changes: a new commit recompiles one file.
set(build_source ${CMAKE_CURRENT_BINARY_DIR}/build.cpp)
add_custom_target(evoterra_describe_build
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${build_source}
          -DVERSION=${PROJECT_VERSION}
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          -P ${PROJECT_SOURCE_DIR}/cmake/DescribeBuild.cmake
  BYPRODUCTS ${build_source} VERBATIM)
target_sources(evoterra_experiments PRIVATE ${build_source})
set_source_files_properties(${build_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(evoterra_experiments evoterra_describe_build)

# The linter reads the file without building.
set(SOURCE ${PROJECT_SOURCE_DIR})
set(OUTPUT ${build_source})
set(VERSION ${PROJECT_VERSION})
set(COMPILER "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
include(DescribeBuild)
