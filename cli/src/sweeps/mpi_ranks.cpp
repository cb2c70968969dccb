// Only the numbers of runs travel by MPI. Every rank writes its own parts and checkpoints, so no
// finished run depends on another rank's staying alive.
#ifdef EVOTERRA_MPI

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

#include "evoterra/experiments/detail/cores.hpp"
#include "sweeps/ranks.hpp"

namespace evoterra::cli {
namespace {

using namespace std::chrono_literals;

enum class Tag {
  start,    ///< From rank 0: whether there is any work.
  request,  ///< To rank 0: the runs done and failed since the last message.
  run,      ///< From rank 0: whether there is one, and its number.
  halt,     ///< Either way: a stop was requested.
  goodbye,  ///< To rank 0: as a request, after the last part is written.
  release,  ///< From rank 0: the last message.
};

struct Message {
  int rank = 0;
  Tag tag = Tag::start;
  std::array<std::uint64_t, 2> values{};
};

/// MPI's own waiting spins on a core. This sleeps, and for longer the longer nothing happens.
class Backoff {
 public:
  void sleep() {
    std::this_thread::sleep_for(pause_);
    pause_ = std::min<std::chrono::microseconds>(pause_ + pause_ / 4, 5ms);
  }

 private:
  std::chrono::microseconds pause_ = 20us;
};

/// Serialises the calls to MPI.
class Post {
 public:
  void send(Message message) {
    const std::scoped_lock lock(mutex_);
    MPI_Send(message.values.data(), 2, MPI_UINT64_T, message.rank, static_cast<int>(message.tag),
             MPI_COMM_WORLD);
  }

  std::optional<Message> poll(std::optional<Tag> tag = std::nullopt) {
    const std::scoped_lock lock(mutex_);
    MPI_Status status;
    int found = 0;
    // A probe may only set a message on its way, which the next one then sees.
    for (int probes = 0; probes < 2 && found == 0; ++probes) {
      MPI_Iprobe(MPI_ANY_SOURCE, tag ? static_cast<int>(*tag) : MPI_ANY_TAG, MPI_COMM_WORLD, &found,
                 &status);
    }
    if (found == 0) return std::nullopt;
    Message message{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG)};
    MPI_Recv(message.values.data(), 2, MPI_UINT64_T, status.MPI_SOURCE, status.MPI_TAG,
             MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
  }

  Message wait(std::optional<Tag> tag = std::nullopt) {
    for (Backoff backoff;; backoff.sleep()) {
      if (const std::optional<Message> message = poll(tag)) return *message;
    }
  }

 private:
  std::mutex mutex_;
};

/// Rank 0's queue, as another rank sees it.
class RemoteQueue final : public detail::RunQueue {
 public:
  explicit RemoteQueue(Post& post) : post_(post) {}

  std::optional<std::size_t> take() override {
    tell(Tag::request);
    const Message answer = post_.wait(Tag::run);
    return answer.values[0] != 0 ? std::optional(answer.values[1]) : std::nullopt;
  }

  void report(std::size_t done, std::size_t failed) override {
    done_ += done;
    failed_ += failed;
  }

  void tell(Tag tag) { post_.send({0, tag, {done_.exchange(0), failed_.exchange(0)}}); }

 private:
  Post& post_;
  std::atomic<std::uint64_t> done_ = 0, failed_ = 0;
};

class MpiRanks final : public Ranks {
 public:
  explicit MpiRanks(std::stop_source stop) : stop_(std::move(stop)) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI allows no threads");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    survey_machine();
  }

  ~MpiRanks() override {
    if (is_first() && !has_started_) tell_all(Tag::start, 0);
    if (is_first()) tell_all(Tag::release, 0);
    while (!is_first() && post_.wait().tag != Tag::release) continue;
    MPI_Finalize();
  }

  bool is_first() const override { return rank_ == 0; }
  int cores() const override { return cores_; }

  bool wastes_cores(int threads) const override {
    // Under srun, what a rank is bound to is what it was granted.
    if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
    const std::size_t launcher = detail::allowed_cores(getppid()).size();
    const std::size_t offered = std::min(launcher, detail::core_quota().value_or(launcher));
    const std::size_t own = detail::allowed_cores().size();
    return cores_in_use_ < offered || own < std::min<std::size_t>(threads, offered);
  }

  void share(detail::RunQueue& queue, const std::function<void()>& work) override {
    has_started_ = true;
    tell_all(Tag::start, 1);
    const std::jthread dealer([&] { deal(queue); });
    stopping_all_on_failure(work);
  }

  void help(const std::function<void(detail::RunQueue&)>& work) override {
    if (post_.wait(Tag::start).values[0] == 0) return;
    RemoteQueue queue(post_);
    const std::jthread listener([&](const std::stop_token& ended) {
      while (!ended.stop_requested() && !stop_.stop_requested()) {
        if (post_.poll(Tag::halt)) stop_.request_stop();
        std::this_thread::sleep_for(20ms);
      }
      if (stop_.stop_requested()) post_.send({0, Tag::halt});
      while (!ended.stop_requested()) std::this_thread::sleep_for(20ms);
      queue.tell(Tag::goodbye);
    });
    stopping_all_on_failure([&] { work(queue); });
  }

 private:
  void tell_all(Tag tag, std::uint64_t value) {
    for (int rank = 1; rank < size_; ++rank) post_.send({rank, tag, {value}});
  }

  void stopping_all_on_failure(const std::function<void()>& work) {
    try {
      work();
    } catch (...) {
      stop_.request_stop();
      throw;
    }
  }

  void deal(detail::RunQueue& queue) {
    bool has_halted = false;
    Backoff backoff;
    for (int helpers = size_ - 1; helpers > 0;) {
      if (stop_.stop_requested() && !std::exchange(has_halted, true)) tell_all(Tag::halt, 0);
      const std::optional<Message> message = post_.poll();
      if (!message) {
        backoff.sleep();
        continue;
      }
      backoff = {};
      queue.report(message->values[0], message->values[1]);
      if (message->tag == Tag::halt) stop_.request_stop();
      if (message->tag == Tag::goodbye) --helpers;
      if (message->tag != Tag::request) continue;
      const std::optional<std::size_t> run = has_halted ? std::nullopt : queue.take();
      post_.send({message->rank, Tag::run, {run ? 1U : 0U, run.value_or(0)}});
    }
  }

  /// Counts, for each core of this machine, the ranks that may use it.
  void survey_machine() {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int neighbours = 1;
    MPI_Comm_size(machine, &neighbours);
    const std::vector<int> own = detail::allowed_cores();
    int highest = own.empty() ? 0 : own.back();
    MPI_Allreduce(MPI_IN_PLACE, &highest, 1, MPI_INT, MPI_MAX, machine);
    std::vector<int> users(highest + 1);
    for (const int core : own) users[core] = 1;
    MPI_Allreduce(MPI_IN_PLACE, users.data(), highest + 1, MPI_INT, MPI_SUM, machine);
    MPI_Comm_free(&machine);

    cores_ = detail::available_cores(own.empty() ? 1 : users[own.front()], neighbours);
    cores_in_use_ = users.size() - std::ranges::count(users, 0);
  }

  std::stop_source stop_;
  Post post_;
  int rank_ = 0;
  int size_ = 1;
  int cores_ = 1;
  std::size_t cores_in_use_ = 0;  ///< By any rank on this machine.
  bool has_started_ = false;
};

}  // namespace

std::unique_ptr<Ranks> join_by_mpi(std::stop_source stop) {
  return std::make_unique<MpiRanks>(std::move(stop));
}

}  // namespace evoterra::cli

#endif
