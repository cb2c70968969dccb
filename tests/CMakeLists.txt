# Each library's *_test.cpp files become one program, such as build/tests/test_gp.
# The tests of the command line are in Python, and scripts/test runs them.

find_package(Catch2 REQUIRED)
add_library(test_support STATIC support/catch_main.cpp)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC Catch2::Catch2 fmt::fmt)
target_compile_options(test_support PUBLIC -O0) # Tests take longer to compile than to run.

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources OR NOT TARGET evoterra::${folder})
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  target_include_directories(test_${folder} PRIVATE ${PROJECT_SOURCE_DIR}/${folder}/src)
  target_link_libraries(test_${folder} PRIVATE evoterra::${folder} test_support Boost::headers
                        evoterra::simd Eigen3::Eigen nlohmann_json::nlohmann_json Sleef::Sleef)
  evoterra_compile_together(test_${folder})
  add_test(NAME ${folder} COMMAND test_${folder} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

add_subdirectory(fuzz)

find_package(HDF5 REQUIRED COMPONENTS C)
target_link_libraries(test_experiments PRIVATE HDF5::HDF5)
