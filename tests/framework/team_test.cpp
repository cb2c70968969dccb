#include "evoterra/framework/team.hpp"

#include <chrono>
#include <latch>
#include <mutex>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "support/catch.hpp"

using namespace evoterra;

TEST_CASE("nested loops visit every index once, for any number of threads") {
  const int threads = GENERATE(1, 2, 7);
  std::vector<int> visits(13 * 101);
  Team::lead(threads, [&](const Team& team) {
    team.for_each(13, [&](std::size_t outer) {
      team.for_each(101, [&](std::size_t inner) { ++visits[outer * 101 + inner]; });
    });
  });
  CHECK(visits == std::vector<int>(13 * 101, 1));
}

TEST_CASE("ranges cover every index once, and none is too long") {
  const int threads = GENERATE(1, 3);
  const std::size_t count = GENERATE(0, 1, 32, 33, 1000);
  std::vector<std::size_t> lengths(count);
  Team::lead(threads, [&](const Team& team) {
    team.for_ranges(count, 32, [&](std::size_t first, std::size_t end) {
      for (std::size_t i = first; i < end; ++i) lengths.at(i) += end - first;
    });
  });
  for (std::size_t i = 0; i < count; i += lengths[i]) {
    REQUIRE((lengths[i] >= 1 && lengths[i] <= 32));
    REQUIRE(lengths.at(i + lengths[i] - 1) == lengths[i]);
  }
}

TEST_CASE("a loop's calls run at the same time when threads are free") {
  std::latch meeting(3);
  Team::lead(3, [&](const Team& team) {
    team.for_each(3, [&](std::size_t) { meeting.arrive_and_wait(); });
  });
  CHECK(meeting.try_wait());
}

TEST_CASE("a thread that turns out to have no job helps from the first call of a loop") {
  std::atomic<int> jobs = 0;
  std::atomic<int> begun = 0;
  std::atomic<int> met = 0;
  const auto await_calls = [&](int calls) {
    for (int wait = 0; wait < 5000 && begun < calls; ++wait) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    return begun >= calls;
  };
  Team::each(3, [&](const Team& team) {
    if (jobs++ > 0) {
      await_calls(1);
      return;
    }
    team.for_each(3, [&](std::size_t) {
      ++begun;
      if (await_calls(3)) ++met;
    });
  });
  CHECK(met == 3);
}

TEST_CASE("a thread whose job ends in the middle of a shared loop joins it") {
  std::atomic<int> jobs = 0;
  std::latch busy(1);
  std::latch shared(1);
  std::mutex mutex;
  std::set<std::thread::id> threads;
  const auto attend = [&] {
    const std::scoped_lock lock(mutex);
    if (threads.insert(std::this_thread::get_id()).second && threads.size() == 2) {
      shared.count_down();
    }
    return threads.size();
  };
  Team::each(3, [&](const Team& team) {
    const int job = jobs++;
    if (job == 0) {
      team.for_each(1, [&](std::size_t) { busy.count_down(); });
      shared.wait();
    } else if (job == 1) {
      busy.wait();
      team.for_each(400, [&](std::size_t index) {
        if (attend() == 1 && index == 0) shared.wait();
        if (attend() < 3) std::this_thread::sleep_for(std::chrono::milliseconds(5));
      });
    }
  });
  CHECK(threads.size() == 3);
}

TEST_CASE("a loop throws the exception of the lowest index, for any number of threads") {
  const int threads = GENERATE(1, 2, 7);
  const auto job = [](const Team& team) {
    team.for_each(1000, [](std::size_t index) {
      if (index >= 400) throw std::runtime_error(std::to_string(index));
    });
  };
  CHECK_THROWS_WITH(Team::lead(threads, job), "400");
}

TEST_CASE("each thread of a team does the job once") {
  std::atomic<int> jobs = 0;
  Team::each(5, [&](const Team&) { ++jobs; });
  CHECK(jobs == 5);
}
