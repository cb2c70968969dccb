// Zitzler, Deb and Thiele, Comparison of Multiobjective Evolutionary Algorithms: Empirical Results.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace evoterra::fitness {

inline constexpr std::size_t zdt5_head = 30;  ///< The bits of the first objective.
inline constexpr std::size_t zdt5_block = 5;

/// The two objectives of ZDT1 to 4, or of ZDT6.
std::vector<double> zdt(int number, std::span<const double> x);
std::vector<double> zdt5(std::span<const std::uint8_t> bits);

/// What no other dominates of 1,000 points at even steps of the first objective.
std::vector<std::vector<double>> zdt_front(int number);
std::vector<std::vector<double>> zdt5_front(std::size_t length);

}  // namespace evoterra::fitness
