#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string_view>

namespace evoterra::terrain {

/// A file of known length, whose every failure is an InputError.
class BinaryReader {
 public:
  explicit BinaryReader(const std::filesystem::path& path);

  /// The bytes from the present place to the end.
  std::uint64_t left() const { return size_ - place_; }

  void read(void* bytes, std::size_t count);
  void skip(std::uint64_t count);
  void rewind();

 private:
  void advance(std::uint64_t count);

  std::ifstream stream_;
  std::uint64_t size_ = 0;
  std::uint64_t place_ = 0;
};

/// A file whose every failure, such as a full disk, is an exception.
class BinaryWriter {
 public:
  explicit BinaryWriter(const std::filesystem::path& path);

  void write(const void* bytes, std::size_t count);
  void write(std::string_view text) { write(text.data(), text.size()); }
  void close();

 private:
  void check() const;

  std::ofstream stream_;
};

}  // namespace evoterra::terrain
