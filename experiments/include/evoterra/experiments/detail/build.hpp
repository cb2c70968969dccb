#pragma once

#include <string_view>

namespace evoterra::detail {

struct Build {
  std::string_view version;
  std::string_view commit;  ///< "unknown-HASH" without git; edited code adds "-dirty-HASH".
  std::string_view compiler;
};

Build this_build();

}  // namespace evoterra::detail
