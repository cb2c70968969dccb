evoterra_library(ga PUBLIC evoterra::framework PRIVATE fmt::fmt Sleef::Sleef)
