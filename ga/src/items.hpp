#pragma once

#include <string_view>
#include <vector>

namespace evoterra::ga {

/// The items of a list such as "[1, 2]", "1,2" or "1 2". Two commas in a row hold an empty item.
std::vector<std::string_view> items_of(std::string_view list);

}  // namespace evoterra::ga
