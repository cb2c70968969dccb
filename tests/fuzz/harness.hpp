// A target hands any bytes to one parser. It returns whether they were read or refused, and throws
// if the parser breaks a promise. docs/testing.md says how to add one.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "evoterra/io/error.hpp"

namespace fuzz {

using Target = bool(std::string_view bytes);

Target answer, ascii_grid, aux_file, checkpoint, checkpoint_group, chunk, csv, erosion_network,
    experiment, genome_row, mixed, models, mountain_layout, mountain_tables, network, npy, parts,
    permutation, program, projection, raw, reference, world;

/// By the name of the target's folder in inputs/.
const std::map<std::string, Target*>& targets();

/// Throws std::logic_error unless the claim holds.
void require(bool holds, std::string_view claim);

/// A refusal is UTF-8 text that cannot steer a terminal, whatever it quotes.
void require_printable(std::string_view message);

/// What `read` returns, or nothing if it throws the documented `Error`. Any other error escapes.
template <class Error = evoterra::InputError, class Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Error& error) {
    require_printable(error.what());
    return std::nullopt;
  }
}

/// Bit for bit, but for taking every NaN as the same.
bool same_numbers(std::span<const double> first, std::span<const double> second);

/// A folder of this process's own, which goes when the process ends.
const std::filesystem::path& scratch_folder();

/// Makes a file in that folder hold `bytes`, and returns its path.
std::filesystem::path scratch_file(const std::string& name, std::string_view bytes);

std::string contents_of(const std::filesystem::path& path);

}  // namespace fuzz
