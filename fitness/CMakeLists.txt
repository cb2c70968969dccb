evoterra_library(fitness
  PUBLIC evoterra::framework evoterra::ga evoterra::gp evoterra::nn evoterra::terrain
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

set_source_files_properties(src/erosion_network/band.cpp PROPERTIES
                            COMPILE_OPTIONS -fopenmp-simd)
