# What `cmake --install` installs: the program (component "program"), and the library with its
# headers and CMake package (component "development").

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(promised io framework ga gp nn terrain fitness)

set(stamp_folder ${PROJECT_BINARY_DIR}/stamp)
evoterra_regenerate(evoterra_stamp Stamp ${stamp_folder}/evoterra/framework/detail/stamp.hpp)
add_dependencies(evoterra_experiments evoterra_stamp)
target_include_directories(evoterra_experiments PRIVATE ${stamp_folder})

# One shared library keeps our own dependencies to itself, so its users need no -dev package.
add_library(evoterra_shared SHARED)
add_dependencies(evoterra_shared evoterra_stamp)
foreach(library IN LISTS promised)
  target_sources(evoterra_shared PRIVATE $<TARGET_OBJECTS:evoterra_${library}>)
  target_link_libraries(evoterra_shared PRIVATE evoterra::${library})
  install(DIRECTORY ${library}/include/ TYPE INCLUDE COMPONENT development
          REGEX "detail/(csv|(case|json|json_text|mountain_files|new_rows|reading|spelling)\\.hpp)$" EXCLUDE)
endforeach()
target_sources(evoterra_shared PRIVATE $<TARGET_OBJECTS:evoterra_experiments>)
target_link_libraries(evoterra_shared PRIVATE evoterra::experiments)
install(DIRECTORY experiments/include/ TYPE INCLUDE COMPONENT development PATTERN detail EXCLUDE)
install(DIRECTORY compat/include/ ${stamp_folder}/ TYPE INCLUDE COMPONENT development)

set_target_properties(evoterra_shared PROPERTIES
  OUTPUT_NAME evoterra EXPORT_NAME evoterra LINKER_LANGUAGE CXX
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION})
set_target_properties(evoterra evoterra_shared PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_features(evoterra_shared INTERFACE cxx_std_20)
# The engine is inline code, and must round and treat NaN in a user's build as it does in ours.
target_compile_options(evoterra_shared INTERFACE
  $<$<COMPILE_LANGUAGE:CXX>:-fno-fast-math -ffp-contract=off>)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/evoterra)
install(TARGETS evoterra COMPONENT program)
install(TARGETS evoterra_shared EXPORT evoterra COMPONENT development
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT evoterra NAMESPACE evoterra:: FILE evoterraTargets.cmake
        DESTINATION ${package_folder} COMPONENT development)
write_basic_package_version_file(evoterraConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/evoterraConfig.cmake ${PROJECT_BINARY_DIR}/evoterraConfigVersion.cmake
        DESTINATION ${package_folder} COMPONENT development)
