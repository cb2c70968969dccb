// Plain values as bytes, for checkpoints. Numbers are stored as they lie in memory, little-endian;
// a container is its 64-bit length and then its items; a struct is its `fields`, in their order.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evoterra::detail {

static_assert(std::endian::native == std::endian::little);

/// The version of all records that are written. A record grows by fields that are marked with
/// `since`, and this number then rises.
inline constexpr std::uint8_t record_version = 3;

template <class Fields>
struct Since {
  unsigned version;
  Fields fields;
};

/// Fields that records of earlier versions lack, and that then keep their defaults:
///
///     return std::tuple_cat(std::tie(self.old), since<3>(self.added));
template <unsigned version, class... Fields>
auto since(Fields&... fields) {
  return std::tuple(Since<std::tuple<Fields&...>>{version, std::tie(fields...)});
}

template <class T>
concept Number = std::is_arithmetic_v<T> || std::is_enum_v<T>;

template <class T>
concept HasFields = requires(T& value) {
  T::fields(value);
};

/// A genome that the archive can store by itself. Any other is stored as its text.
template <class T>
concept Storable = HasFields<T> || std::is_arithmetic_v<T> || std::is_same_v<T, std::string> ||
    (std::is_arithmetic_v<typename T::value_type> &&
     !std::is_same_v<typename T::value_type, bool> &&
     std::is_same_v<T, std::vector<typename T::value_type>>);

class Writer {
 public:
  template <class T>
  void write(const T& value) {
    if constexpr (Number<T>) {
      bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (HasFields<T>) {
      write(T::fields(value));
    } else if constexpr (requires { value.size(); }) {
      write(std::uint64_t{value.size()});
      using Item = typename T::value_type;
      if constexpr (Number<Item> && !std::is_same_v<Item, bool>) {
        bytes_.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(Item));
      } else {
        for (const Item& item : value) write(item);
      }
    } else {
      std::apply([&](const auto&... field) { (this->write(field), ...); }, value);
    }
  }

  template <class Fields>
  void write(const Since<Fields>& added) {
    write(added.fields);
  }

  template <class T>
  void write(const std::optional<T>& value) {
    write(value.has_value());
    if (value) write(*value);
  }

  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Reads what a Writer wrote. Bytes that end too soon throw std::runtime_error.
class Reader {
 public:
  explicit Reader(std::string_view bytes, unsigned version = record_version)
      : bytes_(bytes), version_(version) {}

  template <class T>
  void read(T& value) {
    if constexpr (std::is_same_v<T, bool>) {
      value = read<std::uint8_t>() != 0;
    } else if constexpr (Number<T>) {
      copy(&value, sizeof value);
    } else if constexpr (HasFields<T>) {
      auto fields = T::fields(value);
      read(fields);
    } else if constexpr (requires { value.size(); }) {
      read_items(value);
    } else {
      std::apply([&](auto&... field) { (this->read(field), ...); }, value);
    }
  }

  template <class Fields>
  void read(Since<Fields>& added) {
    if (version_ >= added.version) read(added.fields);
  }

  template <class T>
  void read(std::optional<T>& value) {
    value = read<bool>() ? std::optional(read<T>()) : std::nullopt;
  }

  template <class T, std::size_t size>
  void read(std::array<T, size>& items) {
    if (read<std::uint64_t>() != size) throw std::runtime_error("a stored array has another size");
    for (T& item : items) read(item);
  }

  template <class T>
  T read() {
    T value{};
    read(value);
    return value;
  }

  bool at_end() const { return bytes_.empty(); }

 private:
  template <class Items>
  void read_items(Items& items) {
    using Item = typename Items::value_type;
    const auto count = read<std::uint64_t>();
    require(count);  // Before anything is allocated: no item is shorter than a byte.
    items.clear();
    if constexpr (std::is_same_v<Item, bool>) {
      for (std::uint64_t i = 0; i < count; ++i) items.push_back(read<bool>());
    } else if constexpr (Number<Item>) {
      require(count * sizeof(Item));
      items.resize(count);
      if (count > 0) copy(items.data(), count * sizeof(Item));
    } else if constexpr (requires { typename Items::mapped_type; }) {
      for (std::uint64_t i = 0; i < count; ++i) read(items[read<typename Items::key_type>()]);
    } else {
      for (std::uint64_t i = 0; i < count; ++i) read(items.emplace_back());
    }
  }

  void require(std::uint64_t count) const {
    if (count > bytes_.size()) throw std::runtime_error("the stored data end too soon");
  }

  void copy(void* target, std::size_t count) {
    require(count);
    std::memcpy(target, bytes_.data(), count);
    bytes_.remove_prefix(count);
  }

  std::string_view bytes_;
  unsigned version_;
};

/// The value behind its version.
template <class T>
std::string with_version(const T& value) {
  Writer writer;
  writer.write(std::uint32_t{record_version});
  writer.write(value);
  return writer.take();
}

/// Throws std::runtime_error unless `with_version` made the bytes of a T, in this or an earlier
/// release.
template <class T>
T from_versioned(std::string_view bytes) {
  const auto version = Reader(bytes).read<std::uint32_t>();
  if (version < 1 || version > record_version) {
    throw std::runtime_error("the saved state has a version that this release does not know");
  }
  Reader reader(bytes.substr(sizeof version), version);
  T value = reader.read<T>();
  if (!reader.at_end()) throw std::runtime_error("the saved state does not belong to this run");
  return value;
}

}  // namespace evoterra::detail
