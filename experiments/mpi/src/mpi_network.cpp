#ifdef EVOTERRA_MPI

#include "mpi_network.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "evoterra/io/detail/archive.hpp"

namespace evoterra::detail {

MpiNetwork::MpiNetwork(MPI_Comm group, std::stop_source stop)
    : group_(group), stop_(std::move(stop)) {
  MPI_Comm_rank(group, &rank_);
  MPI_Comm_size(group, &size_);
  thread_ = std::thread([this] { pump(); });
}

void MpiNetwork::close() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
  }
  wake();
  thread_.join();
}

void MpiNetwork::send(Message message) {
  constexpr std::size_t full_bytes = std::size_t{16} << 20U;  // MPI counts in an int.
  Writer writer;
  writer.write(message);
  {
    const std::scoped_lock lock(mutex_);
    std::vector<std::string>& bundles = outbox_[message.rank];
    if (bundles.empty() || bundles.back().size() > full_bytes) bundles.emplace_back();
    bundles.back() += writer.take();
  }
  wake();
}

void MpiNetwork::wake() {
  std::unique_lock lock(mutex_);
  if (std::exchange(is_woken_, true)) return;
  lock.unlock();
  woken_.notify_one();
}

void MpiNetwork::listen(Listener* listener) {
  const std::scoped_lock lock(listening_);
  listener_ = listener;
  wake();
}

MpiNetwork::Signals MpiNetwork::signals() const {
  const std::scoped_lock lock(mutex_);
  return signals_;
}

void MpiNetwork::await(const std::function<bool(const Signals&)>& is_reached) {
  std::unique_lock lock(mutex_);
  signalled_.wait(lock, [&] { return is_reached(signals_); });
}

/// MPI's own waiting spins on a core. This sleeps for a sixteenth of the time since anything
/// happened, which bounds both the share of time that a message lies unread and the looks for one.
/// Shorter sleeps than the shortest here cost more in wake-ups than they save in waiting.
void MpiNetwork::pump() {
  using namespace std::chrono_literals;
  using Clock = std::chrono::steady_clock;
  for (Clock::time_point active_at = Clock::now(); !has_finished();) {
    pass_on_stop();
    const bool has_received = receive_arrived();
    call_listener();
    if (send_waiting() || has_received) active_at = Clock::now();
    if (has_received) continue;
    const auto pause = std::clamp<Clock::duration>((Clock::now() - active_at) / 16, 100us, 5ms);
    std::unique_lock lock(mutex_);
    woken_.wait_for(lock, pause, [&] { return is_woken_; });
    is_woken_ = false;
  }
}

void MpiNetwork::pass_on_stop() {
  if (!stop_.stop_requested() || std::exchange(has_halted_, true)) return;
  if (rank_ != 0) return send({0, Tag::halt});
  for (int rank = 1; rank < size_; ++rank) send({rank, Tag::halt});
}

bool MpiNetwork::has_finished() {
  if (barrier_ == MPI_REQUEST_NULL) {
    const std::scoped_lock lock(mutex_);
    if (!is_closing_ || !outbox_.empty() || !sending_.empty()) return false;
    has_halted_ = true;  // Nobody is left to tell.
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier_);
  }
  int reached = 0;
  MPI_Test(&barrier_, &reached, MPI_STATUS_IGNORE);
  return reached != 0;
}

bool MpiNetwork::send_waiting() {
  std::unique_lock lock(mutex_);
  auto outbox = std::exchange(outbox_, {});
  lock.unlock();
  for (auto& [rank, bundles] : outbox) {
    for (std::string& bytes : bundles) {
      if (rank == rank_) {
        unpack(rank, bytes);
        continue;
      }
      Sending& sending = sending_.emplace_back(Sending{std::move(bytes)});
      MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, rank, 0,
                group_, &sending.request);
    }
  }
  const std::size_t sent = sending_.remove_if([](Sending& sending) {
    int is_done = 0;
    MPI_Test(&sending.request, &is_done, MPI_STATUS_IGNORE);
    return is_done != 0;
  });
  return sent > 0 || !outbox.empty();
}

bool MpiNetwork::receive_arrived() {
  int received = 0;
  // A probe may only set a message on its way, which the next one then sees.
  for (int misses = 0; misses < 2 && received < size_;) {
    MPI_Status status;
    int found = 0;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, group_, &found, &status);
    if (found == 0) {
      ++misses;
      continue;
    }
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    std::string bytes(count, '\0');
    MPI_Recv(bytes.data(), count, MPI_BYTE, status.MPI_SOURCE, 0, group_, MPI_STATUS_IGNORE);
    unpack(status.MPI_SOURCE, bytes);
    ++received;
  }
  return received > 0;
}

void MpiNetwork::unpack(int from, const std::string& bytes) {
  for (Reader reader(bytes); !reader.at_end();) {
    auto message = reader.read<Message>();
    message.rank = from;
    if (message.tag > Tag::release) {
      inbox_.push_back(std::move(message));
    } else if (message.tag == Tag::halt) {
      stop_.request_stop();
    } else {
      const std::scoped_lock lock(mutex_);
      signals_.insert(message.tag);
      signalled_.notify_all();
    }
  }
}

void MpiNetwork::call_listener() {
  const std::scoped_lock lock(listening_);
  if (listener_ == nullptr) return;
  for (Message& message : inbox_) listener_->receive(std::move(message));
  inbox_.clear();
  listener_->act();
}

}  // namespace evoterra::detail

#endif
