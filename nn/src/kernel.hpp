// The arithmetic of a layer, for vectors of any width. Each lane is a pattern and lanes never mix,
// so every width gives the same bits. Results depend on each operation here and on their order.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "evoterra/nn/evaluator.hpp"

#ifndef EVOTERRA_PORTABLE
#include <immintrin.h>
#endif

namespace evoterra::nn {

/// Stands for the links of a neuron that nothing reads.
inline constexpr std::uint32_t unread = 0xffffffff;

struct LayerTask {
  const detail::Neuron* neurons;
  std::size_t size;
  std::size_t sources;  ///< The size of the layer before.
  const detail::Link* links;
  bool is_hidden;
  const Strip* inputs;
  Strip* outputs;
  std::span<const Strip> coming{};  ///< A hidden layer fetches these into the cache as it goes.
};

/// A tile's squared errors are added up in this many sums.
using ErrorSums = std::array<double, tile_size / 4>;

struct Kernel {
  /// Returns the end of the layer's links.
  const detail::Link* (*run_layer)(const LayerTask&);
  /// Adds the squared errors of the first `patterns` patterns, over `features` strips, to `sums`.
  void (*add_errors)(const Strip* outputs, const Strip* targets, std::size_t features,
                     std::size_t patterns, ErrorSums& sums);
};

/// For every processor that this build runs on.
extern const Kernel usual_kernel;
/// Only where `has_wide_vectors()`.
extern const Kernel wide_kernel;
bool has_wide_vectors();

template <class T, std::size_t Bytes>
struct VectorOf {
  using Type [[gnu::vector_size(Bytes)]] = T;
};

template <std::size_t Bytes>
struct VectorKernel {
  using Floats = typename VectorOf<float, Bytes>::Type;
  using Bits = typename VectorOf<std::uint32_t, Bytes>::Type;

  /// How many vectors go through a step together: AVX-512 has twice the registers.
  static constexpr std::size_t at_once = Bytes == 64 ? 8 : 4;

  template <std::size_t Count, class Step>
  static void unrolled(const Step& step) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Count; ++i) step(i);
  }

  static Floats load(const void* start, std::size_t offset) {
    Floats vector;
    std::memcpy(&vector, static_cast<const char*>(start) + offset, Bytes);
    return vector;
  }

  static void store(void* start, std::size_t offset, Floats vector) {
    std::memcpy(static_cast<char*>(start) + offset, &vector, Bytes);
  }

  static Floats all(float value) { return value - Floats{}; }

  static Floats fma(Floats a, Floats b, Floats c) {
#ifndef EVOTERRA_PORTABLE
    if constexpr (Bytes == 32) return _mm256_fmadd_ps(a, b, c);
    if constexpr (Bytes == 64) return _mm512_fmadd_ps(a, b, c);
#endif
    for (std::size_t lane = 0; lane < Bytes / sizeof(float); ++lane) {
      c[lane] = __builtin_fmaf(a[lane], b[lane], c[lane]);
    }
    return c;
  }

  /// NaN becomes `lowest`.
  static Floats clamp(Floats x, Floats lowest, Floats highest) {
#ifndef EVOTERRA_PORTABLE
    if constexpr (Bytes == 32) return _mm256_min_ps(_mm256_max_ps(x, lowest), highest);
    if constexpr (Bytes == 64) {
      return _mm512_maskz_min_ps(0xffff, _mm512_maskz_max_ps(0xffff, x, lowest), highest);
    }
#endif
    x = x > lowest ? x : lowest;
    return x < highest ? x : highest;
  }

  /// 1 / (1 + 2^n 2^f), with n whole and f from -1/2 to 1/2. It is right to within 2e-7. All the
  /// vectors take each step together, since a step must wait for the one before.
  static void sigmoid(void* values) {
    // A least-squares fit of 2^f at Chebyshev points, from the highest power down.
    constexpr float fit[6] = {0.0013218672F, 0.009671698F, 0.05550893F, 0.24022238F, 0.6931469F, 1};
    const Floats minus_log2_e = all(-1.44269504F);
    // Adding this rounds to a whole number, and leaves the exponent field of 2^n in the low bits.
    const Floats rounder = all(0x1.8p23F + 127);
    Floats x[at_once];
    Floats rounded[at_once];
    Floats power[at_once];
    const auto each = [](const auto& step) { unrolled<at_once>(step); };
    each([&](std::size_t i) { x[i] = clamp(load(values, i * Bytes), all(-30), all(30)); });
    each([&](std::size_t i) { rounded[i] = fma(x[i], minus_log2_e, rounder); });
    each([&](std::size_t i) { x[i] = fma(x[i], minus_log2_e, rounder - rounded[i]); });
    each([&](std::size_t i) { power[i] = all(fit[0]); });
    unrolled<5>([&](std::size_t term) {
      each([&](std::size_t i) { power[i] = fma(power[i], x[i], all(fit[term + 1])); });
    });
    each([&](std::size_t i) {
      store(values, i * Bytes, 1 / fma(power[i], Floats(Bits(rounded[i]) << 23U), all(1)));
    });
  }

  /// Runs `Count` neurons that read the same strips, which are then loaded once for all of them.
  /// There must be eight sums or more, to hide the latency of a multiply-add on two units.
  template <std::size_t Count, std::size_t Vectors>
  static void run_neurons(const LayerTask& task) {
    const std::size_t links = task.neurons->links;
    for (std::size_t start = 0; start < sizeof(Strip); start += Vectors * Bytes) {
      Floats sums[Count][Vectors];
      unrolled<Count>([&](std::size_t n) {
        unrolled<Vectors>([&](std::size_t i) { sums[n][i] = all(task.neurons[n].bias); });
      });
      for (const detail::Link* link = task.links; link != task.links + links; ++link) {
        const char* source = reinterpret_cast<const char*>(task.inputs) + start + link->source;
        Floats weights[Count];
        unrolled<Count>([&](std::size_t n) { weights[n] = all(link[n * links].weight); });
        unrolled<Vectors>([&](std::size_t i) {
          Floats input = load(source, i * Bytes);
#ifndef EVOTERRA_PORTABLE
          if constexpr (Count > 1) __asm__("" : "+v"(input));  // Or GCC loads it for each neuron.
#endif
          unrolled<Count>([&](std::size_t n) { sums[n][i] = fma(weights[n], input, sums[n][i]); });
        });
      }
      unrolled<Count>([&](std::size_t n) {
        unrolled<Vectors>(
            [&](std::size_t i) { store(task.outputs + n, start + i * Bytes, sums[n][i]); });
      });
    }
  }

  [[gnu::flatten]] static const detail::Link* run_layer(const LayerTask& layer) {
    LayerTask rest = layer;
    const auto is_whole = [&](std::size_t n) {
      return n < rest.size && rest.neurons[n].links == rest.sources;
    };
    while (rest.size > 0) {
      std::size_t count = 1;
      if (rest.neurons->links != unread) {
        // Of three that are left, one would run alone and wait for its loads.
        if (rest.size == 3 && is_whole(0) && is_whole(1) && is_whole(2)) {
          count = 3;
          run_neurons<3, 4>(rest);
        } else if (is_whole(0) && is_whole(1)) {
          count = 2;
          run_neurons<2, at_once>(rest);
        } else {
          run_neurons<1, 8>(rest);
        }
        rest.links += count * rest.neurons->links;
      }
      rest.neurons += count;
      rest.outputs += count;
      rest.size -= count;
    }
    for (std::size_t n = 0; layer.is_hidden && n < layer.size; ++n) {
      // A sigmoid loads little, which leaves room for two strips of the next tile.
      for (std::size_t strip = 2 * n; strip < 2 * n + 2 && strip < layer.coming.size(); ++strip) {
        const float* values = layer.coming[strip].values.data();
#pragma GCC unroll 8
        for (std::size_t line = 0; line < tile_size; line += 16) __builtin_prefetch(values + line);
      }
      if (layer.neurons[n].links == unread) continue;
      for (std::size_t start = 0; start < sizeof(Strip); start += at_once * Bytes) {
        sigmoid(reinterpret_cast<char*>(layer.outputs + n) + start);
      }
    }
    return rest.links;
  }

  /// The four quarters of a tile are added in float32, and their sum to `sums` in float64.
  [[gnu::flatten]] static void add_errors(const Strip* outputs, const Strip* targets,
                                          std::size_t features, std::size_t patterns,
                                          ErrorSums& sums) {
    constexpr std::size_t lanes = Bytes / sizeof(float);
    Bits lane{};
    for (std::uint32_t i = 0; i < lanes; ++i) lane[i] = i;
    for (std::size_t first = 0; first < sums.size(); first += lanes) {
      const auto pattern = [&](std::size_t quarter) { return first + quarter * sums.size(); };
      Floats squares[4]{};
      for (std::size_t feature = 0; feature < features; ++feature) {
        unrolled<4>([&](std::size_t i) {
          const std::size_t at = pattern(i) * sizeof(float);
          const Floats error = load(outputs + feature, at) - load(targets + feature, at);
          squares[i] = fma(error, error, squares[i]);
        });
      }
      if (patterns < tile_size) {
        unrolled<4>([&](std::size_t i) {
          const Bits own = lane + static_cast<std::uint32_t>(pattern(i));
          squares[i] = own < static_cast<std::uint32_t>(patterns) ? squares[i] : Floats{};
        });
      }
      const Floats added = (squares[0] + squares[1]) + (squares[2] + squares[3]);
      for (std::size_t i = 0; i < lanes; ++i) sums[first + i] += added[i];
    }
  }

  static constexpr Kernel kernel{run_layer, add_errors};
};

}  // namespace evoterra::nn
