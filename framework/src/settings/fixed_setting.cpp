#include "evoterra/framework/detail/fixed_setting.hpp"

#include "settings/scope.hpp"

namespace evoterra::detail {

void add_fixed(Settings& settings, std::string_view key, const std::string& text,
               std::string_view help) {
  std::string read = text;
  settings.add(key, read, help);
  settings.check(read == text, key, "is set by the part itself; leave it out");
  settings.scope().identity[std::string(key)] = text;
}

}  // namespace evoterra::detail
