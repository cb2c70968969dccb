#include "evoterra/framework/detail/foresight.hpp"

#include <vector>

#include "scope.hpp"

namespace evoterra::detail {

bool algorithm_names(const Settings& settings, std::string_view part) {
  const Scope& experiment = *settings.scope().document.root;
  std::vector<const Json*> waiting{experiment.given("algorithm"), experiment.given("islands")};
  std::erase(waiting, nullptr);
  while (!waiting.empty()) {
    const Json& value = *waiting.back();
    waiting.pop_back();
    if (value.is_string() && value.get_ref<const std::string&>() == part) return true;
    if (!value.is_structured()) continue;
    for (const Json& item : value) waiting.push_back(&item);
  }
  return false;
}

}  // namespace evoterra::detail
