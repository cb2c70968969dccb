// Plans, parts and checkpoints are sequences of frames. A frame is the letters "evoter", a byte for
// the format version, a byte for its kind, its payload's length and a checksum (64 bits each), and
// the payload. Damage therefore costs only the frames that it touches.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "evoterra/io/detail/archive.hpp"
#include "storage/files.hpp"

namespace evoterra::detail {

enum class FrameKind : std::uint8_t {
  plan = 1,
  case_row,
  run,
  history,
  checkpoint,
  state,
  seal,
  group_entry
};

inline constexpr std::size_t frame_header_size = 24;

struct Frame {
  FrameKind kind = FrameKind::plan;
  std::uint64_t checksum = 0;
  std::uint64_t end = 0;  ///< Where the next one starts.
  std::string payload;
  std::uint8_t version = record_version;

  template <class T>
  T as() const {
    return Reader(payload, version).read<T>();
  }

  /// For the first look at a frame, since a checksum does not show that the payload is a `T`.
  template <class T>
  std::optional<T> try_as() const {
    try {
      return as<T>();
    } catch (const std::runtime_error&) {
      return std::nullopt;
    }
  }
};

/// The checksum of `bytes`, after all that went into `sum`.
std::uint64_t checksum_of(std::string_view bytes, std::uint64_t sum);

/// Appends a frame to `bytes`, and returns its checksum.
std::uint64_t append_frame(std::string& bytes, FrameKind kind, std::string_view payload,
                           std::uint8_t version = record_version);

template <class T>
std::string bytes_of(const T& value) {
  Writer writer;
  writer.write(value);
  return writer.take();
}

/// Nothing if no intact frame starts there. Throws InputError for one of a later format version.
std::optional<Frame> read_frame(const OpenFile& file, std::uint64_t offset);

/// Shows `visit` each intact frame and its offset; it answers whether the frame makes sense.
/// Returns whether the file has no damage.
bool scan_frames(const OpenFile& file,
                 const std::function<bool(const Frame&, std::uint64_t offset)>& visit);

}  // namespace evoterra::detail
