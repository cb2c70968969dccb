#ifdef EVOTERRA_MPI

#include "mpi_ranks.hpp"

#include <fmt/core.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <utility>

#include "evoterra/experiments/detail/cores.hpp"
#include "evoterra/io/error.hpp"
#include "mpi_network.hpp"

namespace evoterra::detail {
namespace {

/// This rank's part of its machine.
struct CoreShare {
  int cores = 1;
  std::size_t cores_in_use = 0;  ///< By any rank on this machine.
  int ranks = 1;                 ///< On this machine.
};

/// Counts, for each core of this machine, the ranks that may use it.
CoreShare share_cores() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  const std::vector<int> own = allowed_cores();
  int highest = own.empty() ? 0 : own.back();
  MPI_Allreduce(MPI_IN_PLACE, &highest, 1, MPI_INT, MPI_MAX, machine);
  std::vector<int> users(highest + 1);
  for (const int core : own) users[core] = 1;
  MPI_Allreduce(MPI_IN_PLACE, users.data(), highest + 1, MPI_INT, MPI_SUM, machine);
  MPI_Comm_free(&machine);
  return {available_cores(own.empty() ? 1 : users[own.front()], neighbours),
          users.size() - std::ranges::count(users, 0), neighbours};
}

/// Whether the launcher has bound the ranks so that cores go unused, or that `threads` threads
/// must crowd onto fewer cores.
bool wastes_cores(const CoreShare& share, int threads) {
  // Under srun, what a rank is bound to is what it was granted.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return false;
  const std::size_t launcher = allowed_cores(getppid()).size();
  const std::size_t offered = std::min(launcher, core_quota().value_or(launcher));
  return share.cores_in_use < offered ||
         allowed_cores().size() < std::min<std::size_t>(threads, offered);
}

/// What a rank was told to compute. The output is a hash of its resolved path.
struct Assignment {
  std::uint64_t output = 0;
  Shard shard;
};

/// In the order of the ranks.
std::vector<Assignment> gather_assignments(const SweepOptions& options, int ranks) {
  namespace fs = std::filesystem;
  std::error_code error;  // A bad path is reported when the sweep opens it.
  const fs::path output = fs::weakly_canonical(fs::absolute(options.output, error), error);
  const Assignment own{fs::hash_value(output), options.shard};
  std::vector<Assignment> all(ranks);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, MPI_COMM_WORLD);
  return all;
}

class MpiRanks final : public Ranks {
 public:
  MpiRanks(MPI_Comm group, const std::stop_source& stop) : stop_(stop), network_(group, stop) {}

  ~MpiRanks() override { MpiRanks::leave(); }

  void leave() override {
    std::call_once(has_left_, [&] {
      end_work();
      if (is_root()) {
        tell_all(Tag::release);
      } else {
        network_.await([](const Signals& seen) { return seen.contains(Tag::release); });
      }
      network_.close();
      MPI_Finalize();
    });
  }

  bool is_root() const override { return network_.rank() == 0; }

  void lead(const Work& work) override {
    tell_all(Tag::start);
    attempt(work);
  }

  void follow(const Work& work) override {
    bool has_started = false;
    network_.await([&](const Signals& seen) {
      has_started = seen.contains(Tag::start);
      return has_started || seen.contains(Tag::release);
    });
    if (has_started) attempt(work);
  }

  void note_advance() override {
    if (!has_advanced_.exchange(true)) network_.send({0, Tag::advanced});
  }

  bool any_has_advanced() const override { return network_.signals().contains(Tag::advanced); }

 private:
  using Signals = MpiNetwork::Signals;

  void tell_all(Tag tag) {
    for (int rank = 1; rank < network_.size(); ++rank) network_.send({rank, tag});
  }

  /// A failure stops all ranks.
  void attempt(const Work& work) {
    has_started_ = true;
    try {
      work(network_);
    } catch (...) {
      stop_.request_stop();
      end_work();
      throw;
    }
    end_work();
  }

  void end_work() {
    if (!has_started_) return;
    std::call_once(has_ended_work_, [&] {
      if (!is_root()) return network_.send({0, Tag::goodbye});
      network_.await([&](const Signals& seen) {
        return std::cmp_equal(seen.count(Tag::goodbye), network_.size() - 1);
      });
    });
  }

  std::stop_source stop_;
  MpiNetwork network_;
  std::atomic<bool> has_started_ = false;
  std::atomic<bool> has_advanced_ = false;
  std::once_flag has_ended_work_, has_left_;
};

}  // namespace

std::unique_ptr<Ranks> connect_by_mpi(SweepOptions& options, Ranks::Given given,
                                      const std::stop_source& stop, const Ranks::Note& note) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI allows no threads");
  int rank = 0;
  int size = 1;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size == 1) {
    MPI_Finalize();
    return nullptr;
  }

  const CoreShare share = share_cores();
  if (!given.threads) options.threads = share.cores;
  options.ranks_on_machine = share.ranks;
  if (rank == 0 && wastes_cores(share, options.threads)) {
    const std::size_t bound_to = allowed_cores().size();
    note(
        fmt::format("each rank is bound to {} core{}, which holds back its threads; "
                    "start mpirun with --bind-to none",
                    bound_to, bound_to == 1 ? "" : "s"));
  }

  const std::vector<Assignment> all = gather_assignments(options, size);
  const auto root = std::ranges::find(all, all[rank].output, &Assignment::output);
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, static_cast<int>(root - all.begin()), rank, &group);
  auto ranks = std::make_unique<MpiRanks>(group, stop);
  for (const Assignment& other : all) {
    if (other.output != root->output || other.shard == root->shard) continue;
    throw InputError(fmt::format(
        "{}: is the output of shard {}/{} and of shard {}/{}; give each shard an -o of its own",
        options.output, root->shard.index, root->shard.count, other.shard.index,
        other.shard.count));
  }
  return ranks;
}

}  // namespace evoterra::detail

#endif
