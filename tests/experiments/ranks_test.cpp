// Ranks as threads of one process, on genomes that travel as text.

#include <deque>
#include <thread>

#include "storage/checkpoint_groups.hpp"
#include "support/catch.hpp"
#include "trial.hpp"

namespace {

using namespace trial;

class ThreadNetwork final : public Network {
 public:
  explicit ThreadNetwork(std::deque<ThreadNetwork>& all, int rank) : all_(all), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(all_.size()); }
  void wake() override {}

  void send(Message message) override {
    if (message.tag == Tag::score) ++loans;
    ThreadNetwork& to = all_[std::exchange(message.rank, rank_)];
    const std::scoped_lock lock(to.mutex_);
    to.inbox_.push_back(std::move(message));
  }

  void listen(Listener* listener) override {
    const std::scoped_lock lock(listening_);
    listener_ = listener;
  }

  std::atomic<int> loans = 0;

 private:
  void deliver() {
    const std::scoped_lock listening(listening_);
    if (listener_ == nullptr) return;
    std::unique_lock lock(mutex_);
    std::vector<Message> messages = std::exchange(inbox_, {});
    lock.unlock();
    for (Message& message : messages) listener_->receive(std::move(message));
    listener_->act();
  }

  std::deque<ThreadNetwork>& all_;
  int rank_;
  std::mutex mutex_, listening_;
  std::vector<Message> inbox_;
  Listener* listener_ = nullptr;
  std::jthread thread_{[this](const std::stop_token& ended) {
    for (; !ended.stop_requested(); deliver()) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
  }};
};

/// Each has a problem of its own. The root's first evaluation lasts until the other has had one.
struct TwoRanks {
  Trial root, other;
  std::deque<ThreadNetwork> networks;

  TwoRanks() {
    root.probe.before = [this](std::size_t /*evaluation*/, std::size_t /*length*/) {
      do {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      } while (other.probe.evaluations == 0);
    };
    for (const int rank : {0, 1}) networks.emplace_back(networks, rank);
  }

  std::string run(const std::string& changes) {
    const SweepOptions options{.output = root.path()};
    const SweepObserver observer{.note = [&](std::string_view text) { root.notes += text; }};
    const auto share = [&](const std::function<void(Network&)>& work) {
      const std::jthread helper(
          [&] { help_sweep(other.experiment(changes), options, {}, {}, networks[1]); });
      work(networks[0]);
    };
    run_sweep(root.experiment(changes), options, observer, {}, share);
    return contents(root.path());
  }
};

std::string one_run(std::string_view more) {
  return fmt::format(R"({{"repeats": 1, "sweep": null, "stop": {{"generations": 4}}{}}})", more);
}

Checkpoint checkpoint_at(std::uint64_t repeat, std::int64_t generation, const std::string& state) {
  Checkpoint checkpoint;
  checkpoint.record.key.repeat = repeat;
  checkpoint.record.progress.generation = generation;
  checkpoint.state = state;
  return checkpoint;
}

}  // namespace

TEST_CASE("a rank without a run scores for the other, and no genome is scored twice") {
  const std::string changes = one_run(GENERATE("", R"(, "islands": {"count": 3})"));
  TwoRanks ranks;
  CHECK(ranks.run(changes) == undisturbed(changes));
  CHECK(ranks.networks[0].loans > 0);
  CHECK(std::cmp_equal(ranks.root.probe.evaluations + ranks.other.probe.evaluations,
                       Results(ranks.root.path()).row(0).evaluations));
}

TEST_CASE("a window on two ranks gives the bits of one") {
  const std::string changes = one_run(R"(, "algorithm": {"type": "steady_state", "window": 8})");
  TwoRanks ranks;
  CHECK(ranks.run(changes) == undisturbed(changes));
}

TEST_CASE("what a rank throws on is scored at home, and that rank is then left out") {
  TwoRanks ranks;
  ranks.other.probe.before = [](std::size_t /*evaluation*/, std::size_t /*length*/) {
    throw std::runtime_error("no licence");
  };
  const std::string changes = one_run(R"(, "algorithm": {"population": 40})");
  CHECK(ranks.run(changes) == undisturbed(changes));
  CHECK(mentions(ranks.root.notes, "rank 1 cannot score for case 0"));
  CHECK(mentions(ranks.root.notes, "no licence"));
}

TEST_CASE("a group stays for as long as it holds a run's latest checkpoint") {
  const Trial trial;
  GroupWriter writer(trial.path("out.h5.parts"));
  const auto groups_after = [&](std::size_t run, const std::string& entry) {
    writer.set(run, entry);
    writer.flush();
    return trial.files(checkpoint_group_extension).size();
  };
  const std::string some = group_entry("a", checkpoint_at(0, 1, "state"));
  writer.set(0, some);
  CHECK(groups_after(1, some) == 1);
  CHECK(groups_after(0, some) == 2);
  CHECK(groups_after(0, some) == 2);
  CHECK(groups_after(1, "") == 1);
  CHECK(groups_after(0, "") == 0);
}

TEST_CASE("unpacking gives each run that needs one its furthest checkpoint") {
  const Trial trial;
  const fs::path parts = trial.path("out.h5.parts");
  write_checkpoint(checkpoint_path(parts, "a"), checkpoint_at(0, 2, "own"));
  write_checkpoint(checkpoint_path(parts, "b"), checkpoint_at(1, 2, "own"));
  const std::string entries = group_entry("a", checkpoint_at(0, 1, "an earlier one")) +
                              group_entry("b", checkpoint_at(1, 2, "with more scores")) + "damage" +
                              group_entry("c", checkpoint_at(2, 0, "the only one")) +
                              group_entry("d", checkpoint_at(3, 0, "of a run that is done"));
  write_atomically(parts / "one.checkpoints", entries, Durability::cached);

  std::string noted;
  const auto is_needed = [](const RunKey& key) { return key.repeat < 3; };
  const auto note = [&](const std::string& text) { noted += text; };
  CHECK(unpack_groups(parts, is_needed, note));
  std::vector<std::string> states;
  for (const fs::path& file : trial.files(checkpoint_extension)) {
    states.push_back(read_checkpoint(file).value().state);
  }
  const std::vector<std::string> expected{"own", "with more scores", "the only one"};
  CHECK(states == expected);
  CHECK(mentions(noted, "one.checkpoints: is damaged"));
  CHECK(trial.files(checkpoint_group_extension).empty());
}

TEST_CASE("the quantiles of evaluation times are within 5%") {
  Timing timing, slow;
  for (int i = 1; i <= 1000; ++i) (i <= 500 ? timing : slow).add(i * 1e-3, 1);
  timing += slow;
  CHECK(timing.evaluations() == 1000);
  CHECK(timing.busy_seconds == Approx(500.5));
  for (const double share : {0.01, 0.5, 0.9, 1.0}) {
    CHECK(timing.quantile(share) == Approx(share).epsilon(0.05));
  }
}
