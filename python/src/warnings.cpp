#include "warnings.hpp"

#include <mutex>
#include <utility>

#include "evoterra/io/detail/warning.hpp"

namespace evoterra::python {
namespace {

struct PendingWarnings {
  std::mutex mutex;
  std::vector<std::string> texts;
};

PendingWarnings& pending_warnings() {
  static PendingWarnings pending;
  return pending;
}

void keep_warning(const std::string& text) {
  const std::scoped_lock lock(pending_warnings().mutex);
  pending_warnings().texts.push_back(text);
}

}  // namespace

void keep_warnings() { detail::set_warning_handler(keep_warning); }

std::vector<std::string> take_warnings() {
  const std::scoped_lock lock(pending_warnings().mutex);
  return std::exchange(pending_warnings().texts, {});
}

}  // namespace evoterra::python
