find_package(HDF5 1.10.2 REQUIRED COMPONENTS C)

evoterra_library(experiments
  PUBLIC evoterra::framework
  PRIVATE HDF5::HDF5 Boost::headers fmt::fmt nlohmann_json::nlohmann_json Threads::Threads
          ${CMAKE_DL_LIBS})

evoterra_embed(evoterra_experiments evoterra::detail::page
  page/report.html page/report.css page/elements.js page/plot.js page/statistics.js page/figures.js
  page/individuals.js page/relief.js page/overlays.js page/viewer.js page/gallery.js
  page/formulas.js page/baselines.js page/workers.js page/report.js)

# In a file of its own, so that a new commit recompiles nothing else.
set(build_source ${CMAKE_CURRENT_BINARY_DIR}/build.cpp)
evoterra_regenerate(evoterra_describe_build DescribeBuild ${build_source}
                    "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}")
target_sources(evoterra_experiments PRIVATE ${build_source})
set_source_files_properties(${build_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_dependencies(evoterra_experiments evoterra_describe_build)

add_subdirectory(mpi)
