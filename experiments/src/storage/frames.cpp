#include "storage/frames.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <tuple>

#include "evoterra/io/detail/hash.hpp"
#include "evoterra/io/error.hpp"

namespace evoterra::detail {
namespace {

constexpr std::string_view frame_mark = "evoter";

std::uint64_t frame_checksum(std::uint8_t version, std::uint8_t kind, std::string_view payload) {
  return checksum_of(payload, combine(combine(version, kind), payload.size()));
}

/// Where a frame might start, from `offset` on; or the end of the file.
std::uint64_t next_frame_mark(const OpenFile& file, std::uint64_t offset) {
  constexpr std::uint64_t window = std::uint64_t{1} << 16U;
  for (; offset < file.size(); offset += window) {
    const std::size_t at = file.read(offset, window + frame_mark.size()).find(frame_mark);
    if (at != std::string::npos) return offset + at;
  }
  return file.size();
}

}  // namespace

std::uint64_t checksum_of(std::string_view bytes, std::uint64_t sum) {
  while (!bytes.empty()) {
    std::uint64_t word = 0;
    const std::size_t count = std::min(sizeof word, bytes.size());
    std::memcpy(&word, bytes.data(), count);
    sum = mix(sum ^ word);
    bytes.remove_prefix(count);
  }
  return sum;
}

std::uint64_t append_frame(std::string& bytes, FrameKind kind, std::string_view payload,
                           std::uint8_t version) {
  const auto code = static_cast<std::uint8_t>(kind);
  // A seal is one number in every version, and so does not bar older releases from the results.
  if (kind == FrameKind::seal) version = 1;
  const std::uint64_t checksum = frame_checksum(version, code, payload);
  bytes += frame_mark;
  bytes += bytes_of(std::make_tuple(version, code, std::uint64_t{payload.size()}, checksum));
  bytes += payload;
  return checksum;
}

std::optional<Frame> read_frame(const OpenFile& file, std::uint64_t offset) {
  const std::string header = file.read(offset, frame_header_size);
  if (header.size() < frame_header_size || !header.starts_with(frame_mark)) return std::nullopt;
  Reader reader(std::string_view(header).substr(frame_mark.size()));
  const auto version = reader.read<std::uint8_t>();
  const auto kind = reader.read<std::uint8_t>();
  const auto length = reader.read<std::uint64_t>();
  const auto checksum = reader.read<std::uint64_t>();

  const std::uint64_t start = offset + frame_header_size;
  if (length > file.size() - start) return std::nullopt;
  Frame frame{static_cast<FrameKind>(kind), checksum, start + length, file.read(start, length),
              version};
  if (frame_checksum(version, kind, frame.payload) != checksum) return std::nullopt;
  if (version > record_version) {
    throw InputError(fmt::format(
        "{}: has format version {}, and this release reads up to {}; use a newer evoterra",
        file.path().string(), version, record_version));
  }
  return frame;
}

bool scan_frames(const OpenFile& file,
                 const std::function<bool(const Frame&, std::uint64_t offset)>& visit) {
  bool intact = file.size() > 0;
  for (std::uint64_t offset = 0; offset < file.size();) {
    if (const std::optional<Frame> frame = read_frame(file, offset)) {
      if (!visit(*frame, offset)) intact = false;
      offset = frame->end;
    } else {
      intact = false;
      offset = next_frame_mark(file, offset + 1);
    }
  }
  return intact;
}

}  // namespace evoterra::detail
