#include "sweeps/signals.hpp"

#include <semaphore.h>

namespace evoterra::cli {
namespace {

/// A handler can reach nothing but a global, and may do little else than post to it.
sem_t stop_signalled;

/// Unlike an ignored signal, a handled one is back to normal in the programs that a problem starts.
void on_signal(int number) {
  if (number != SIGXFSZ && number != SIGPIPE) sem_post(&stop_signalled);
}

}  // namespace

StopOnSignals::StopOnSignals(std::stop_source source) {
  sem_init(&stop_signalled, 0, 0);
  listener_ = std::jthread([source = std::move(source)](const std::stop_token& ended) mutable {
    while (sem_wait(&stop_signalled) != 0) continue;
    if (!ended.stop_requested()) source.request_stop();
  });
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &previous_[i]);
}

StopOnSignals::~StopOnSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &previous_[i], nullptr);
  listener_.request_stop();
  sem_post(&stop_signalled);
}

}  // namespace evoterra::cli
