#include "rasters/cell_type.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

namespace evoterra::terrain {
namespace {

/// IEEE 754's binary16.
struct Half {
  std::uint16_t bits;

  explicit operator double() const {
    using Limits = std::numeric_limits<double>;
    const int exponent = (bits >> 10) & 31;
    const int fraction = bits & 1023;
    const double sign = bits >> 15 == 0 ? 1 : -1;
    if (exponent == 31) return fraction == 0 ? sign * Limits::infinity() : Limits::quiet_NaN();
    return sign * std::ldexp(fraction + (exponent == 0 ? 0 : 1024), std::max(exponent, 1) - 25);
  }
};

template <class Stored>
void decode_as(const unsigned char* stored, std::endian order, std::span<double> numbers) {
  for (double& number : numbers) {
    std::array<unsigned char, sizeof(Stored)> bytes{};
    std::memcpy(bytes.data(), stored, bytes.size());
    if (order != std::endian::native) std::reverse(bytes.begin(), bytes.end());
    number = static_cast<double>(std::bit_cast<Stored>(bytes));
    stored += bytes.size();
  }
}

struct Decoder {
  char kind;
  std::size_t bytes;
  void (*decode)(const unsigned char*, std::endian, std::span<double>);
};

template <class Stored>
constexpr Decoder decoder(char kind) {
  return {kind, sizeof(Stored), decode_as<Stored>};
}

constexpr std::array decoders{
    decoder<Half>('f'),          decoder<float>('f'),         decoder<double>('f'),
    decoder<std::int8_t>('i'),   decoder<std::int16_t>('i'),  decoder<std::int32_t>('i'),
    decoder<std::int64_t>('i'),  decoder<std::uint8_t>('u'),  decoder<std::uint16_t>('u'),
    decoder<std::uint32_t>('u'), decoder<std::uint64_t>('u'), decoder<std::uint8_t>('b')};

const Decoder* decoder_of(const CellType& type) {
  for (const Decoder& known : decoders) {
    if (known.kind == type.kind && known.bytes == type.bytes) return &known;
  }
  return nullptr;
}

}  // namespace

bool CellType::is_known() const { return decoder_of(*this) != nullptr; }

void CellType::decode(const unsigned char* stored, std::span<double> numbers) const {
  decoder_of(*this)->decode(stored, order, numbers);
}

}  // namespace evoterra::terrain
