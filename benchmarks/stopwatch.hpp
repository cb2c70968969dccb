#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>

/// The least processor time of `repeats` calls.
template <class Work>
double processor_seconds(const Work& work, int repeats = 1) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const std::clock_t start = std::clock();
    work();
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}
