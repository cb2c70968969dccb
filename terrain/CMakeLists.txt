evoterra_library(terrain PUBLIC evoterra::framework PRIVATE fmt::fmt)
