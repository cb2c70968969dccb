# Every build replays inputs/ through the fuzz targets. With libFuzzer, `fuzzer` makes new inputs.

option(EVOTERRA_LIBFUZZER "Build the program that scripts/fuzz runs (needs Clang)" OFF)

file(GLOB sources CONFIGURE_DEPENDS targets/*.cpp)
add_library(fuzz_targets OBJECT harness.cpp ${sources})
target_include_directories(fuzz_targets PUBLIC ..)
target_link_libraries(fuzz_targets PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
foreach(library experiments fitness world)
  target_include_directories(fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/${library}/src)
  target_link_libraries(fuzz_targets PUBLIC evoterra::${library})
endforeach()
target_link_libraries(fuzz_targets PRIVATE Boost::headers)
target_compile_options(fuzz_targets PRIVATE -O0)
evoterra_compile_together(fuzz_targets)

add_executable(test_fuzz replay_test.cpp)
target_link_libraries(test_fuzz PRIVATE fuzz_targets test_support)
add_test(NAME fuzz COMMAND test_fuzz WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

if(EVOTERRA_LIBFUZZER)
  add_executable(fuzzer $<TARGET_OBJECTS:fuzz_targets>)
  target_link_libraries(fuzzer PRIVATE evoterra::experiments evoterra::fitness evoterra::world)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
