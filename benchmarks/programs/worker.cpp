// A worker that sleeps in place of computing, so that two cores can stand for many.
//
//     bench_worker SHORTEST LONGEST LOG
//
// It scores the sphere, in min(LONGEST, SHORTEST x Pareto(1)) seconds drawn from the request's
// seed. For each request, it adds a line to LOG: process, rank, seed, answer, start and seconds.
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <thread>

namespace {

/// In (0, 1]. The seeds are hashes of 53 bits.
double uniform(unsigned long long seed) { return static_cast<double>(seed + 1) * 0x1p-53; }

double sum_of_squares(char* list) {
  double sum = 0;
  while (*list != ']') {
    const double gene = std::strtod(list + 1, &list);
    sum += gene * gene;
  }
  return sum;
}

}  // namespace

int main(int count, char** words) {
  if (count != 4) return 2;
  const double shortest = std::atof(words[1]);
  const double longest = std::atof(words[2]);
  const int log = open(words[3], O_WRONLY | O_CREAT | O_APPEND, 0644);
  const char* const rank = std::getenv("BENCH_RANK");
  const int process = getpid();

  for (char line[4096]; std::fgets(line, sizeof line, stdin) != nullptr;) {
    const auto began = std::chrono::steady_clock::now();
    const unsigned long long seed = std::strtoull(std::strstr(line, "\"seed\":") + 7, nullptr, 10);
    const std::chrono::duration<double> time(std::min(longest, shortest / uniform(seed)));
    // The last digits tell the answers apart, even those for equal genomes.
    const double answer = sum_of_squares(std::strchr(line, '[')) + 1e-9 * uniform(seed);
    dprintf(log, "%d %s %llu %.17g %.6f %.6f\n", process, rank != nullptr ? rank : "0", seed,
            answer, std::chrono::duration<double>(began.time_since_epoch()).count(), time.count());
    std::this_thread::sleep_until(began + time);
    dprintf(STDOUT_FILENO, "%.17g\n", answer);
  }
}
