evoterra_library(fitness
  PUBLIC evoterra::framework evoterra::gp evoterra::terrain
  PRIVATE fmt::fmt)
