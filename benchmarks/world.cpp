// Times a city's chunk beside Table 1 of Levus et al., and watches the memory over a long flight.
// The paper's times are the ones that it states, from its authors' machine.

#include "evoterra/world/world.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <stdexcept>

namespace {

using evoterra::world::Chunk;
using evoterra::world::Container;
using evoterra::world::World;

constexpr double paper_uncached = 68424, paper_disk = 9133, paper_memory = 16;  // Microseconds.
constexpr double mebibyte = 1 << 20;

template <class Work>
double microseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

template <class Trial>
double median(Trial trial) {
  std::array<double, 101> times{};
  for (double& time : times) time = trial();
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

std::size_t triangles(const Container& container) {
  std::size_t count = container.mesh.indices.size() / 3;
  for (const Container& child : container.children) count += triangles(child);
  return count;
}

/// The chunk with the most triangles near the origin, where the first city stands.
Chunk busiest(const World& world) {
  Chunk best;
  for (int i = 0; i < 16; ++i) {
    const auto chunk = world.chunk(i % 4 - 2, i / 4 - 2);
    if (triangles(chunk->contents) > triangles(best.contents)) best = *chunk;
  }
  return best;
}

void time_chunk(std::string_view title, const std::string& keys, const std::string& folder) {
  const World in_memory("{" + keys + "}");
  const World on_disk(
      fmt::format(R"({{{}, "cache": {{"memory_mebibytes": 0, "folder": "{}"}}}})", keys, folder));
  const Chunk expected = busiest(in_memory);
  const auto fetch = [&](const World& world) {
    std::shared_ptr<const Chunk> chunk;
    const double time = microseconds([&] { chunk = world.chunk(expected.x, expected.y); });
    if (*chunk != expected) throw std::logic_error("the cache changed a chunk");
    return time;
  };
  const auto report = [](std::string_view source, double ours, double theirs) {
    fmt::print("  {:34} {:8.1f} us, paper {:6.0f} us: {:5.1f} times faster\n", source, ours, theirs,
               theirs / ours);
  };
  fmt::print("{}: chunk ({}, {}), {} triangles\n", title, expected.x, expected.y,
             triangles(expected.contents));
  report("uncached, with its city's plan", median([&] { return fetch(World("{" + keys + "}")); }),
         paper_uncached);
  report("from disk (a file read lately)", median([&] { return fetch(on_disk); }), paper_disk);
  report("from memory", median([&] { return fetch(in_memory); }), paper_memory);
}

void fly() {
  constexpr int limit = 64;
  constexpr int chunks = 10'000;
  const auto heap = [] { return double(::mallinfo2().uordblks + ::mallinfo2().hblkhd) / mebibyte; };
  const auto peak_resident = [] {
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    return double(usage.ru_maxrss) / 1024;
  };
  const World world(fmt::format(R"({{"cache": {{"memory_mebibytes": {}}}}})", limit));
  const double heap_before = heap();
  const double resident_before = peak_resident();
  double most = 0;
  double time = 0;
  for (int i = 0; i < chunks; ++i) {
    time += microseconds([&] { world.chunk(i / 10, i % 10 - 5); });
    if (i % 10 == 0) most = std::max(most, heap() - heap_before);
  }
  fmt::print("A flight of {} chunks at full detail, {:.0f} us each, with a cache of {} MiB:\n",
             chunks, time / chunks, limit);
  fmt::print("  the heap grew by at most {:.1f} MiB, and resident memory by {:.1f} MiB\n", most,
             peak_resident() - resident_before);
}

}  // namespace

int main() {
  fly();
  std::string folder = (std::filesystem::temp_directory_path() / "evoterra-bench-XXXXXX").string();
  if (::mkdtemp(folder.data()) == nullptr) return 1;
  time_chunk("The default world", R"("seed": 1)", folder);
  // The ground is gentle, so that the city fills its whole range.
  time_chunk("The paper's largest city (r = 1024, d = 4096)",
             R"("city_effect_range": 1024, "max_nearby_city_distance": 4096, "region_size": 3072,
                "max_height": 200, "noise_step_divisor": 5000)",
             folder);
  std::filesystem::remove_all(folder);
}
