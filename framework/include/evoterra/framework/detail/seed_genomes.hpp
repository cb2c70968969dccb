#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "evoterra/framework/settings.hpp"

namespace evoterra::detail {

/// Names genomes in earlier results.
struct StoredGenomes {
  std::string path;  ///< Absolute.
  std::string run;   ///< A number or an id; empty for the best run.
  std::string take;  ///< "best" or a table; empty for the most that the run has.
  std::size_t most = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the implied `< 0`.
  friend auto operator<=>(const StoredGenomes&, const StoredGenomes&) = default;
};

/// Gives their texts, the best first. Throws InputError.
using GenomeReader = std::function<std::vector<std::string>(const StoredGenomes&)>;

/// Lets the `seed_genomes` of this document name earlier results.
void offer_stored_genomes(Settings& settings, GenomeReader reader);

/// Declares `seed_genomes`. Those of earlier results count as if the file had listed them.
std::vector<std::string> declare_seed_genomes(Settings& settings, std::size_t population);

}  // namespace evoterra::detail
