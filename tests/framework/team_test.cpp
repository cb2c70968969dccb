#include "evoterra/framework/team.hpp"

#include <latch>
#include <stdexcept>
#include <string>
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

TEST_CASE("a loop's calls run at the same time when threads are free") {
  std::latch meeting(3);
  Team::lead(3, [&](const Team& team) {
    team.for_each(3, [&](std::size_t) { meeting.arrive_and_wait(); });
  });
  CHECK(meeting.try_wait());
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
