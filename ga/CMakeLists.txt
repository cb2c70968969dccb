evoterra_library(ga PUBLIC evoterra::framework
  PRIVATE evoterra::simd fmt::fmt nlohmann_json::nlohmann_json Sleef::Sleef)
