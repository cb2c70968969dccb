# Writes OUTPUT, the source file that holds VERSION, COMPILER and the commit of the folder SOURCE.
cmake_policy(VERSION 3.22)

function(ask_git answer)
  execute_process(COMMAND git ${ARGN} WORKING_DIRECTORY ${SOURCE} OUTPUT_VARIABLE text
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${answer} "${text}" PARENT_SCOPE)
endfunction()

# A sweep refuses to go on with another build. So each edit of the program's code must give another
# name, and an edit of an experiment file, a test or a page must not.
function(hash_uncommitted_code answer)
  set(code CMakeLists.txt cmake/*.cmake)
  foreach(folder framework ga gp nn terrain fitness experiments world cli)
    list(APPEND code ${folder}/CMakeLists.txt ${folder}/*.cpp ${folder}/*.hpp ${folder}/*.inc)
  endforeach()
  ask_git(changed diff HEAD --name-only --no-renames -- ${code})
  ask_git(added ls-files --others --exclude-standard -- ${code})
  string(REGEX MATCHALL "[^\n]+" paths "${changed}\n${added}")
  list(SORT paths)
  set(hash "")
  foreach(path IN LISTS paths)
    set(contents absent)
    if(EXISTS "${SOURCE}/${path}")
      file(SHA1 "${SOURCE}/${path}" contents)
    endif()
    string(SHA1 hash "${hash} ${path} ${contents}")
  endforeach()
  string(SUBSTRING "${hash}" 0 8 hash)
  set(${answer} "${hash}" PARENT_SCOPE)
endfunction()

set(COMMIT "")
if(EXISTS ${SOURCE}/.git)
  ask_git(COMMIT describe --always --abbrev=12 --exclude=*)
endif()
if(COMMIT STREQUAL "")
  set(COMMIT unknown)
else()
  hash_uncommitted_code(edits)
  if(NOT edits STREQUAL "")
    string(APPEND COMMIT -dirty-${edits})
  endif()
endif()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "evoterra/experiments/detail/build.hpp"

evoterra::detail::Build evoterra::detail::this_build() {
  return {"@VERSION@", "@COMMIT@", "@COMPILER@"};
}
]])
