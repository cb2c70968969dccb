# Conda's libraries fit only conda's compiler, and the system's only the system's. CMake would take
# some of each, and the program would then fail to link or to start.

function(evoterra_conda_environment_of bin answer)
  cmake_path(GET bin PARENT_PATH prefix)
  if(NOT IS_DIRECTORY "${prefix}/conda-meta")
    set(prefix "")
  endif()
  set(${answer} "${prefix}" PARENT_SCOPE)
endfunction()

# CMake looks for packages beside each folder of PATH.
function(evoterra_hide_conda)
  string(REPLACE ":" ";" folders "$ENV{PATH}")
  foreach(folder IN LISTS folders)
    evoterra_conda_environment_of("${folder}" environment)
    if(environment)
      list(REMOVE_ITEM folders "${folder}")
    endif()
  endforeach()
  list(JOIN folders ":" path)
  set(ENV{PATH} "${path}")
endfunction()

cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_folder)
evoterra_conda_environment_of("${compiler_folder}" conda_environment)
if(conda_environment)
  list(APPEND CMAKE_PREFIX_PATH ${conda_environment})
  list(APPEND CMAKE_IGNORE_PREFIX_PATH / /usr /usr/local)
  set(ENV{PKG_CONFIG_LIBDIR} ${conda_environment}/lib/pkgconfig)
else()
  evoterra_hide_conda()
endif()
