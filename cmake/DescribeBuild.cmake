# Writes OUTPUT, the source file that holds VERSION, COMPILER and the commit of the folder SOURCE.
cmake_policy(VERSION 3.22)

set(COMMIT "")
if(EXISTS ${SOURCE}/.git)
  execute_process(COMMAND git describe --always --dirty --abbrev=12 --exclude=*
                  WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE COMMIT
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(COMMIT STREQUAL "")
  set(COMMIT unknown)
endif()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "evoterra/experiments/detail/build.hpp"

evoterra::detail::Build evoterra::detail::this_build() {
  return {"@VERSION@", "@COMMIT@", "@COMPILER@"};
}
]])
