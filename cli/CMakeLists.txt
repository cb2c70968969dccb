# The commands are a library, so that the Python package can offer them too.
evoterra_library(cli PRIVATE Boost::program_options fmt::fmt nlohmann_json::nlohmann_json)
foreach(library experiments fitness ga gp nn terrain world)
  target_link_libraries(evoterra_cli PRIVATE $<TARGET_NAME_IF_EXISTS:evoterra::${library}>)
endforeach()

option(EVOTERRA_MPI "Let mpirun spread a sweep, if MPI is found" ON)
if(EVOTERRA_MPI)
  find_package(MPI QUIET COMPONENTS C)
endif()
if(EVOTERRA_MPI AND MPI_C_FOUND)
  target_link_libraries(evoterra_cli PRIVATE MPI::MPI_C)
  target_compile_definitions(evoterra_cli PRIVATE EVOTERRA_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
else()
  message(STATUS "No MPI: libopenmpi-dev lets mpirun spread a sweep")
endif()

add_executable(evoterra main.cpp)
target_link_libraries(evoterra PRIVATE evoterra::cli)
set_target_properties(evoterra PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# These two must run on the very processors that they turn away.
if(NOT EVOTERRA_PORTABLE)
  set_source_files_properties(main.cpp src/processor.cpp PROPERTIES COMPILE_OPTIONS -march=x86-64)
endif()
