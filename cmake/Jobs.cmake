# Has Ninja run no more compilers at once than the memory holds, however many cores there are.

function(evoterra_limit_compilers mebibytes_each)
  cmake_host_system_information(RESULT memory QUERY AVAILABLE_PHYSICAL_MEMORY)
  set(container_limit /sys/fs/cgroup/memory.max)
  if(EXISTS ${container_limit})
    file(STRINGS ${container_limit} bytes REGEX "^[0-9]+$")
    if(bytes)
      math(EXPR allowed "${bytes} >> 20")
      if(allowed LESS memory)
        set(memory ${allowed})
      endif()
    endif()
  endif()
  math(EXPR jobs "${memory} / ${mebibytes_each}")
  if(jobs LESS 1)
    set(jobs 1)
  endif()
  set_property(GLOBAL APPEND PROPERTY JOB_POOLS compilers=${jobs})
endfunction()

evoterra_limit_compilers(2500) # The largest unit takes about 2,200 MiB.
set(CMAKE_JOB_POOL_COMPILE compilers)
