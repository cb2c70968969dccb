evoterra_library(fitness
  PUBLIC evoterra::framework evoterra::ga evoterra::gp evoterra::terrain
  PRIVATE fmt::fmt)
