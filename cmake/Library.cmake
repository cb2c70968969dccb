# evoterra_library(NAME [PUBLIC libraries...] [PRIVATE libraries...])
#
# Builds the current folder's src/ as evoterra::NAME. The library sees only the headers of those
# that it names, so an include against the direction of dependencies does not compile.
function(evoterra_library name)
  cmake_parse_arguments(arg "" "" "PUBLIC;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(evoterra_${name} STATIC ${sources})
  add_library(evoterra::${name} ALIAS evoterra_${name})
  target_include_directories(evoterra_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
  target_compile_features(evoterra_${name} PUBLIC cxx_std_20)
  target_link_libraries(evoterra_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  cmake_language(EVAL CODE
    "cmake_language(DEFER CALL evoterra_compile_together evoterra_${name} PRECOMPILED)")
endfunction()
