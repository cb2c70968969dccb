// Plain values as bytes, for checkpoints. Numbers are stored as they lie in memory, little-endian;
// a container is its 64-bit length and then its items; a struct is its `fields`, in their order.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evoterra::detail {

static_assert(std::endian::native == std::endian::little);

template <class T>
concept Number = std::is_arithmetic_v<T>;

template <class T>
concept HasFields = requires(T& value) {
  T::fields(value);
};

/// A genome that the archive can store by itself. Any other is stored as its text.
template <class T>
concept Storable = HasFields<T> || Number<T> || std::is_same_v<T, std::string> ||
    (Number<typename T::value_type> && !std::is_same_v<typename T::value_type, bool> &&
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
      if constexpr (Number<Item>) {
        bytes_.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(Item));
      } else {
        for (const Item& item : value) write(item);
      }
    } else {
      std::apply([&](const auto&... field) { (this->write(field), ...); }, value);
    }
  }

  std::string take() { return std::move(bytes_); }

 private:
  std::string bytes_;
};

/// Reads what a Writer wrote. Bytes that end too soon throw std::runtime_error.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : bytes_(bytes) {}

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
    if constexpr (Number<Item>) {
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
};

}  // namespace evoterra::detail
