find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

evoterra_library(framework
  PRIVATE OpenMP::OpenMP_CXX Sleef::Sleef Boost::headers fmt::fmt nlohmann_json::nlohmann_json)
target_include_directories(evoterra_framework SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
