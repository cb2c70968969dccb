# find_package(evoterra) defines evoterra::evoterra, and for the same library the names of its
# parts, such as evoterra::gp. Only evoterra::nn needs another package, Eigen.

if(TARGET evoterra::evoterra)
  return()
endif()
include("${CMAKE_CURRENT_LIST_DIR}/evoterraTargets.cmake")

foreach(evoterra_part framework ga gp terrain fitness)
  add_library(evoterra::${evoterra_part} ALIAS evoterra::evoterra)
endforeach()
unset(evoterra_part)

find_package(Eigen3 QUIET NO_MODULE)
if(TARGET Eigen3::Eigen)
  add_library(evoterra::nn INTERFACE IMPORTED)
  target_link_libraries(evoterra::nn INTERFACE evoterra::evoterra Eigen3::Eigen)
  target_compile_definitions(evoterra::nn INTERFACE EIGEN_DONT_PARALLELIZE EIGEN_NO_CPUID)
endif()
