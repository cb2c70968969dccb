// Built for baseline x86-64. It calls no inline function that another file may also hold, since the
// linker could pick that file's copy.
#include "evoterra/cli/detail/program.hpp"

#ifndef EVOTERRA_PORTABLE
#include <cpuid.h>
#endif

namespace evoterra::cli {

const char* processor_complaint() {
#ifndef EVOTERRA_PORTABLE
  unsigned eax = 0, ebx = 0, basic = 0, extended = 0, edx = 0;
  __get_cpuid(1, &eax, &ebx, &basic, &edx);
  __get_cpuid(0x80000001U, &eax, &ebx, &extended, &edx);
  __builtin_cpu_init();
  // The built-in also knows whether the operating system saves the wide registers.
  const bool fit = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                   __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                   (basic & bit_MOVBE) != 0 && (basic & bit_F16C) != 0 &&
                   (extended & bit_LZCNT) != 0;
  if (!fit) {
    return "evoterra: this build needs an x86-64-v3 processor (AVX2 and FMA), and this one is "
           "older.\nBuild for it with: scripts/build -DEVOTERRA_PORTABLE=ON\n";
  }
#endif
  return nullptr;
}

}  // namespace evoterra::cli
