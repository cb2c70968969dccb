# The Python package. In an ordinary build it is optional, and is imported from build/python.

if(SKBUILD)
  set(wanted REQUIRED)
else()
  set(wanted QUIET)
  if(NOT Python_EXECUTABLE AND EXISTS ${PROJECT_SOURCE_DIR}/.venv/bin/python)
    set(Python_EXECUTABLE ${PROJECT_SOURCE_DIR}/.venv/bin/python)
  endif()
endif()
find_package(Python 3.10 ${wanted} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir OUTPUT_VARIABLE pybind11_hint
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  # Earlier versions misread the arrays of NumPy 2.
  find_package(pybind11 2.12 CONFIG ${wanted} HINTS ${pybind11_hint})
endif()
if(NOT pybind11_FOUND)
  message(STATUS "No Python package: python3-dev and `scripts/install python` add it")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
Python_add_library(evoterra_core MODULE WITH_SOABI ${sources})
target_link_libraries(evoterra_core PRIVATE pybind11::headers evoterra::experiments
                      evoterra::fitness evoterra::simd nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)
# These files only pass arguments on, and pybind11 is slow to optimise.
target_compile_options(evoterra_core PRIVATE $<$<CONFIG:Release>:-O1>)
evoterra_compile_together(evoterra_core)
target_link_options(evoterra_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(evoterra_core PROPERTIES OUTPUT_NAME _core CXX_VISIBILITY_PRESET hidden)

# It must load on the very processors that it turns away, so it is a module of its own.
Python_add_library(evoterra_processor MODULE WITH_SOABI
                   processor.cpp ${PROJECT_SOURCE_DIR}/cli/src/processor.cpp)
target_include_directories(evoterra_processor PRIVATE ${PROJECT_SOURCE_DIR}/cli/include)
set_target_properties(evoterra_processor PROPERTIES OUTPUT_NAME _processor)
if(NOT EVOTERRA_PORTABLE)
  target_compile_options(evoterra_processor PRIVATE -march=x86-64)
endif()

set(package ${CMAKE_CURRENT_BINARY_DIR}/evoterra)
set_target_properties(evoterra_core evoterra_processor PROPERTIES
                      LIBRARY_OUTPUT_DIRECTORY ${package})
add_custom_target(evoterra_python DEPENDS evoterra_core evoterra_processor)

file(MAKE_DIRECTORY ${package})
file(GLOB files CONFIGURE_DEPENDS package/evoterra/*.py* package/evoterra/py.typed)
set(recipe ${PROJECT_SOURCE_DIR}/experiments/examples/regression.json) # Of SymbolicRegressor.
foreach(file IN LISTS files recipe)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  set_target_properties(evoterra evoterra_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS evoterra_core evoterra_processor DESTINATION evoterra COMPONENT python)
  install(FILES ${recipe} DESTINATION evoterra COMPONENT python)
  install(TARGETS evoterra DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
