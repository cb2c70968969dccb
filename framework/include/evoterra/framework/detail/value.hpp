// Carries a setting between its C++ type and the code that reads JSON, whose header is too heavy
// for every operator to include.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

namespace evoterra::detail {

struct Value {
  std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<Value>> held;
};

/// A setting's type: a scalar within any number of lists.
struct Shape {
  enum class Scalar { boolean, integer, number, text, json };
  static constexpr std::size_t any_length = 0;

  Scalar scalar = Scalar::text;
  std::vector<std::size_t> lengths;  ///< Of the lists, from the outermost.
  bool nullable = false;
  double lowest = -std::numeric_limits<double>::infinity();  ///< What the C++ type can hold.
  double highest = std::numeric_limits<double>::infinity();
};

template <class T>
concept Optional = std::is_same_v<T, std::optional<typename T::value_type>>;

template <class T>
concept Vector = std::is_same_v<T, std::vector<typename T::value_type>>;

template <class T>
concept Array = std::is_same_v<T, std::array<typename T::value_type, std::tuple_size<T>::value>>;

template <class T>
Shape shape_of() {
  if constexpr (std::is_same_v<T, bool>) {
    return {.scalar = Shape::Scalar::boolean};
  } else if constexpr (std::is_integral_v<T>) {
    constexpr double exact = 0x1p53 - 1;  // Larger whole numbers do not survive JSON readers.
    constexpr auto lowest = static_cast<double>(std::numeric_limits<T>::min());
    constexpr auto highest = static_cast<double>(std::numeric_limits<T>::max());
    return {.scalar = Shape::Scalar::integer,
            .lowest = lowest < -exact ? -exact : lowest,
            .highest = highest > exact ? exact : highest};
  } else if constexpr (std::is_same_v<T, double>) {
    return {.scalar = Shape::Scalar::number};
  } else if constexpr (std::is_same_v<T, std::string>) {
    return {.scalar = Shape::Scalar::text};
  } else {
    static_assert(Optional<T> || Vector<T> || Array<T>, "a setting cannot have this type");
    Shape shape = shape_of<typename T::value_type>();
    if constexpr (Optional<T>) shape.nullable = true;
    if constexpr (Vector<T>) shape.lengths.insert(shape.lengths.begin(), Shape::any_length);
    if constexpr (Array<T>) shape.lengths.insert(shape.lengths.begin(), std::tuple_size_v<T>);
    return shape;
  }
}

template <class T>
Value to_value(const T& from) {
  if constexpr (Optional<T>) {
    return from ? to_value(*from) : Value{};
  } else if constexpr (Vector<T> || Array<T>) {
    std::vector<Value> items;
    items.reserve(from.size());
    for (const auto& item : from) items.push_back(to_value(item));
    return {std::move(items)};
  } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return {static_cast<std::int64_t>(from)};
  } else {
    return {from};
  }
}

template <class T>
T from_value(const Value& from) {
  if constexpr (Optional<T>) {
    return from.held.index() == 0 ? T{} : T{from_value<typename T::value_type>(from)};
  } else if constexpr (Vector<T> || Array<T>) {
    const auto& items = std::get<std::vector<Value>>(from.held);
    T list{};
    if constexpr (Vector<T>) list.resize(items.size());
    for (std::size_t i = 0; i < list.size(); ++i) {
      list[i] = from_value<typename T::value_type>(items[i]);
    }
    return list;
  } else if constexpr (std::is_integral_v<T> && !std::is_same_v<T, bool>) {
    return static_cast<T>(std::get<std::int64_t>(from.held));
  } else {
    return std::get<T>(from.held);
  }
}

}  // namespace evoterra::detail
