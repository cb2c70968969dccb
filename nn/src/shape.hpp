#pragma once

#include <string_view>

#include "evoterra/nn/network.hpp"

namespace evoterra::nn {

void check_weight_count(const Layers& layers, std::size_t weights);

inline bool is_note_name(std::string_view name) {
  constexpr auto none = std::string_view::npos;
  return name.find('.') != none && name.front() >= 'a' && name.front() <= 'z' &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_.") == none;
}

}  // namespace evoterra::nn
