// What the standard problems share.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/ga/real.hpp"

namespace evoterra::fitness {

using Bounds = ga::RealSpace::Range;
using Genes = std::span<const double>;

inline void declare_gene_count(Settings& settings, std::size_t& length, double least) {
  settings.add("length", length, between(least, 1e6), "How many genes a genome has");
}

/// Descriptors for MAP-Elites: the mean gene in each of `count` consecutive pieces of a genome.
struct PieceMeans {
  std::size_t count = 0;

  template <class Gene>
  std::vector<double> operator()(const std::vector<Gene>& genome) const {
    std::vector<double> means(count);
    for (std::size_t piece = 0; piece < count; ++piece) {
      const std::size_t first = piece * genome.size() / count;
      const auto genes =
          std::span(genome).first((piece + 1) * genome.size() / count).subspan(first);
      means[piece] =
          std::accumulate(genes.begin(), genes.end(), 0.0) / static_cast<double>(genes.size());
    }
    return means;
  }

  void declare(Settings& settings, std::size_t length, const Bounds& range) {
    settings.add("descriptors", count, between(0, 8),
                 "For map_elites: describes a genome by the mean gene in this many equal pieces");
    settings.check(count <= length, "descriptors",
                   fmt::format("must be at most the length of {}", length));
    if (count == 0) return;
    const std::vector ranges(count, fmt::format("[{}, {}]", range[0], range[1]));
    settings.suggest(fmt::format(R"({{"algorithm": {{"ranges": [{}]}}}})", fmt::join(ranges, ",")));
  }
};

/// A function of real genes.
struct RealProblem {
  using Genome = ga::RealVector;

  ga::RealSpace genomes;
  std::function<Score(Genes)> score_of;
  ScoreShape shape;  ///< Of what `score_of` gives.
  PieceMeans descriptors;
  std::string suggested = "{}";

  Score fitness(const Genome& x) const {
    Score score = score_of(x);
    if (descriptors.count > 0) score.descriptors = descriptors(x);
    return score;
  }

  const ga::RealSpace& space() const { return genomes; }
  ScoreShape score_shape() const {
    return {shape.objectives, shape.descriptors + descriptors.count};
  }
  std::string defaults() const { return suggested; }
};

}  // namespace evoterra::fitness
