# evoterra_embed(TARGET NAMESPACE FILE...)
#
# Compiles files, such as a page's CSS and JavaScript, into TARGET. Its sources then include
# "embedded.hpp", which declares a std::string_view in NAMESPACE for each file: the file's name with
# underscores for its punctuation, so `viewer_js` for assets/viewer.js. Call it once for a target.

# The sources are written while CMake configures, so that clang-tidy finds them without a build.
function(evoterra_embed target namespace)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${target}_embedded)
  set(declarations "")
  set(definitions "")
  foreach(file IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH file)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
    cmake_path(GET file FILENAME name)
    string(MAKE_C_IDENTIFIER "${name}" name)
    file(SIZE "${file}" size)
    file(READ "${file}" digits HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," letters "${digits}")
    string(APPEND declarations "extern const std::string_view ${name};\n")
    string(APPEND definitions "static constexpr char ${name}_bytes[] = {${letters}0};\n"
                              "const std::string_view ${name}{${name}_bytes, ${size}};\n")
  endforeach()
  file(CONFIGURE OUTPUT ${folder}/embedded.hpp @ONLY CONTENT
       "#pragma once\n#include <string_view>\nnamespace @namespace@ {\n@declarations@}\n")
  file(CONFIGURE OUTPUT ${folder}/embedded.cpp @ONLY CONTENT
       "#include \"embedded.hpp\"\nnamespace @namespace@ {\n@definitions@}\n")
  target_sources(${target} PRIVATE ${folder}/embedded.cpp)
  target_include_directories(${target} PRIVATE ${folder})
endfunction()
