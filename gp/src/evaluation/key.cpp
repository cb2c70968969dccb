#include "evoterra/gp/detail/key.hpp"

#include <atomic>

namespace evoterra::gp::detail {

Key Key::unique() {
  static std::atomic<std::uint64_t> made = 0;
  return Key{++made}.then(Key{});
}

}  // namespace evoterra::gp::detail
