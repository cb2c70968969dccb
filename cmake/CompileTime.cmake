# Most of a compiler's time would go into the same headers and templates, again for each file. So
# the files of a library are compiled in large groups, against one precompiled header.
# -DCMAKE_UNITY_BUILD=OFF compiles each file alone; ON joins whole targets, as clang-tidy wants.

set(EVOTERRA_FILES_TOGETHER 60 CACHE STRING
    "The most files in a group. Fewer make the first build slower, and that after an edit quicker")

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # In kB. By default GCC spends a tenth of its time collecting garbage from a small heap.
  add_compile_options(--param=ggc-min-heapsize=700000)
endif()

if(NOT DEFINED CMAKE_UNITY_BUILD)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
  add_library(evoterra_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(evoterra_precompiled PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
  target_precompile_headers(evoterra_precompiled PRIVATE
    <algorithm> <any> <chrono> <cmath> <condition_variable> <deque> <filesystem> <fstream>
    <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span> <sstream> <string>
    <thread> <variant> <vector> <fmt/format.h> <fmt/ranges.h> <nlohmann/json.hpp>)
endif()

# Call it once the target's sources have their options: one with options of its own stays alone.
function(evoterra_compile_together target)
  if(DEFINED CMAKE_UNITY_BUILD)
    return()
  endif()
  set(count 0)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_source_file_property(options ${source} COMPILE_OPTIONS)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(IS_PREFIX PROJECT_BINARY_DIR "${source}" is_generated)
    if(options OR is_generated)
      set_source_files_properties(${source} PROPERTIES
                                  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
    else()
      math(EXPR count "${count} + 1")
    endif()
  endforeach()
  math(EXPR groups "${count} / ${EVOTERRA_FILES_TOGETHER} + 1")
  math(EXPR size "${count} / ${groups} + 1")
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE ${size})
  if(PRECOMPILED IN_LIST ARGN)
    target_link_libraries(${target} PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
    target_precompile_headers(${target} REUSE_FROM evoterra_precompiled)
  endif()
endfunction()
