#include "evoterra/framework/algorithm.hpp"
#include "evoterra/framework/detail/window.hpp"

namespace evoterra::detail {

void declare_window(Settings& settings, std::optional<std::size_t>& window, bool learns) {
  settings.add("window", window, between(1, max_population),
               "Offspring that are scored at a time while breeding goes on; null to wait for all");
  settings.check(!window || !learns, "window",
                 "the mutation learns from its effect, for which it must wait; choose another "
                 "mutation, or no window");
  algorithm_memory(settings).least += 2 * window.value_or(0);
}

}  // namespace evoterra::detail
