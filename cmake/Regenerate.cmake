# evoterra_regenerate(TARGET SCRIPT OUTPUT [-DNAME=VALUE...])
#
# Adds TARGET, which runs cmake/SCRIPT.cmake at every build, with SOURCE, VERSION and OUTPUT. The
# script rewrites OUTPUT only when it changes. It also runs now, for the linter, which does not build.
function(evoterra_regenerate target script output)
  set(command ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
      -DOUTPUT=${output} ${ARGN} -P ${PROJECT_SOURCE_DIR}/cmake/${script}.cmake)
  execute_process(COMMAND ${command} COMMAND_ERROR_IS_FATAL ANY)
  add_custom_target(${target} COMMAND ${command} BYPRODUCTS ${output}
                    COMMENT "Running ${script}.cmake" VERBATIM)
endfunction()
