// Terrain programs outside an experiment. Text that is no program throws InputError.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "evoterra/framework/team.hpp"
#include "evoterra/terrain/grid.hpp"
#include "evoterra/terrain/view.hpp"

namespace evoterra::fitness {

enum class Precision { float64, float32 };

/// What a program's heights depend on, besides its text: the problem's keys of the same names.
struct RenderOptions {
  std::uint32_t noise_seed = 0;
  Precision precision = Precision::float64;
};

/// The heights of `program` on `view`, with the bits that a run scores. Some may not be finite. It
/// works in bands of rows, and so needs little memory beyond the result's.
terrain::HeightMap render_program(std::string_view program, const terrain::View& view,
                                  const RenderOptions& options = {}, const Team& team = Team());

enum class Language { glsl, cpp, python };

/// Source code that stands alone, with a function `terrain_height(x, y)` that computes `program`.
std::string program_source(std::string_view program, Language language,
                           std::uint32_t noise_seed = 0);

/// `program` as a formula for reading, such as "0.5 * cos(x)".
std::string program_infix(std::string_view program);

}  // namespace evoterra::fitness
