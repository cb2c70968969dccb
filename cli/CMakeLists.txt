# The commands are a library, so that the Python package can offer them too.
evoterra_library(cli
  PRIVATE Boost::program_options fmt::fmt nlohmann_json::nlohmann_json evoterra::experiments
          evoterra::fitness evoterra::ga evoterra::gp evoterra::nn evoterra::terrain evoterra::world)

option(EVOTERRA_MPI "Let mpirun spread a sweep, if MPI is found" ON)
if(EVOTERRA_MPI)
  find_package(MPI QUIET COMPONENTS C)
  if(MPI_C_FOUND)
    target_link_libraries(evoterra_cli PRIVATE MPI::MPI_C)
    target_compile_definitions(evoterra_cli PRIVATE EVOTERRA_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  else()
    message(NOTICE "No MPI: libopenmpi-dev lets mpirun spread a sweep")
  endif()
endif()

add_executable(evoterra main.cpp)
target_link_libraries(evoterra PRIVATE evoterra::cli)
set_target_properties(evoterra PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# These two must run on the very processors that they turn away.
if(NOT EVOTERRA_PORTABLE)
  set_source_files_properties(main.cpp src/processor.cpp PROPERTIES COMPILE_OPTIONS -march=x86-64)
endif()
