#include <fmt/core.h>

#include "evoterra/framework/detail/forms.hpp"
#include "evoterra/framework/detail/score_cache.hpp"
#include "settings/scope.hpp"

namespace evoterra::detail {

std::size_t declare_cache(Settings& problem, bool is_noisy) {
  constexpr std::size_t usual_capacity = 1'000'000;
  constexpr std::size_t max_capacity = 1'000'000'000;
  if (is_declared(problem, "cache")) return 0;

  std::string text = "false";
  add_with_forms(problem, "cache", text,
                 "Answers a genome that the run has scored; a number is how many are kept",
                 [](Settings& forms) {
                   bool on = false;
                   std::size_t capacity = 0;
                   forms.add("switch", on, "");
                   forms.add("capacity", capacity, between(0, max_capacity), "");
                 });
  problem.scope().identity.erase("cache");  // It changes no result.

  const Json value = Json::parse(text);
  if (value == false) return 0;
  const bool is_capacity =
      value.is_number() && value >= 0 && value <= max_capacity && value == value.get<std::size_t>();
  problem.check(value == true || is_capacity, "cache",
                fmt::format("expected true, false or a whole number from 0 to {}, but found {}",
                            max_capacity, excerpt(value)));
  problem.check(!is_noisy, "cache",
                "a noisy problem gives a genome another score each time, so none can be reused");
  return is_capacity ? value.get<std::size_t>() : usual_capacity;
}

}  // namespace evoterra::detail
