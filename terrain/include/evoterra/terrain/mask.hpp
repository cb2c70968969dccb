#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace evoterra::terrain {

/// One bit for each cell. Each row starts a new 64-bit word, with column 0 in the lowest bit.
class Mask {
 public:
  Mask() = default;
  Mask(std::size_t rows, std::size_t columns) { reset(rows, columns); }

  /// Takes a new size and clears every bit. It keeps its memory.
  void reset(std::size_t rows, std::size_t columns) {
    rows_ = rows;
    columns_ = columns;
    words_.assign(rows * words_in_row(), 0);
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }

  bool operator()(std::size_t row, std::size_t column) const {
    return ((words(row)[column / 64] >> (column % 64)) & 1U) != 0;
  }
  void set(std::size_t row, std::size_t column) {
    words(row)[column / 64] |= std::uint64_t{1} << (column % 64);
  }

  /// The number of set cells.
  std::size_t count() const {
    std::size_t total = 0;
    for (const std::uint64_t word : words_) total += std::popcount(word);
    return total;
  }

  /// A row's words. The bits past the last column must stay 0.
  std::uint64_t* words(std::size_t row) { return words_.data() + row * words_in_row(); }
  const std::uint64_t* words(std::size_t row) const { return words_.data() + row * words_in_row(); }
  std::size_t words_in_row() const { return (columns_ + 63) / 64; }

  bool operator==(const Mask&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<std::uint64_t> words_;
};

}  // namespace evoterra::terrain
