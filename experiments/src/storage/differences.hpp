#pragma once

#include <string>

#include "evoterra/experiments/detail/results.hpp"

namespace evoterra::detail {

/// Why `next` does not contain or replace every run of `old`, recorded in the same way; empty if it
/// does. It reads "seed is 1 there and 2 here", where `old` is there.
std::string why_not_contained(const SweepDefinition& old, const SweepDefinition& next);

/// Under which a case's `inputs` hold the hash of the values read from the file of `key`.
std::string as_read_key(const std::string& key);
bool is_as_read_key(const std::string& key);

/// Notes in `origin` the builds of `other` that it does not know yet.
void add_builds(Origin& origin, const Origin& other);

}  // namespace evoterra::detail
