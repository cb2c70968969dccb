#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "evoterra/experiments/detail/results.hpp"
#include "evoterra/framework/detail/seed_genomes.hpp"

namespace evoterra::detail {

/// The genomes that an experiment takes from earlier results. Each choice is read once, when the
/// experiment is checked, so a later change of those results changes no run.
class EarlierGenomes {
 public:
  /// A GenomeReader. Safe for many threads.
  std::vector<std::string> read(const StoredGenomes& choice);

  void close_files() { files_.clear(); }

 private:
  std::mutex mutex_;
  std::map<std::string, Results> files_;
  std::map<StoredGenomes, std::vector<std::string>> read_;
};

}  // namespace evoterra::detail
