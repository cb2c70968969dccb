evoterra_library(ga PUBLIC evoterra::framework
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json Sleef::Sleef)
