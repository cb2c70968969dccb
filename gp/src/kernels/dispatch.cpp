#include <vector>

#include "kernels/kernels.hpp"

namespace evoterra::gp::kernels {

std::span<const InstructionSet* const> supported() {
  static const auto sets = [] {
    std::vector<const InstructionSet*> found{&portable};
#ifndef EVOTERRA_PORTABLE
    found.push_back(&avx2);
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
      found.push_back(&avx512);
    }
#endif
    return found;
  }();
  return sets;
}

template <>
const Table<double>& fastest() {
  return supported().back()->float64;
}

template <>
const Table<float>& fastest() {
  return supported().back()->float32;
}

}  // namespace evoterra::gp::kernels
