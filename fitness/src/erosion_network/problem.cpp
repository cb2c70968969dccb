#include "erosion_network/parts.hpp"
#include "erosion_network/trainer.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/ga/real.hpp"
#include "evoterra/nn/text.hpp"

namespace evoterra::fitness {
namespace {

enum class Encoding { direct, fitness_index };

const ga::RealVector& genes_of(const ga::RealVector& genome) { return genome; }
const ga::RealVector& genes_of(const ga::IndexedVector& genome) { return genome.genes; }

/// Evolves the weights of a network that imitates the water automaton, after Chomątek and Rudnicki.
template <class Space>
struct ErosionNetwork {
  using Genome = typename Space::Genome;

  NetworkTrainer trainer;

  void score(Batch<Genome>& batch) const {
    TrainingPatterns drawn;
    if (noisy()) drawn = trainer.draw(batch.generation_seed());
    const TrainingPatterns& patterns = noisy() ? drawn : trainer.patterns();
    batch.score_each(
        [&](const Genome& genome) { return trainer.error(genes_of(genome), patterns); });
  }

  bool noisy() const { return trainer.sample().has_value(); }
  static ScoreShape score_shape() { return {}; }
  void prepare() { trainer.prepare(); }

  Space space() const {
    Space weights;
    weights.length = trainer.weight_count();
    weights.bounded = false;
    weights.frozen_below = trainer.reset().frozen_below();
    weights.parse_own_form = trainer.reader();
    return weights;
  }

  std::string text(const Genome& genome) const {
    return nn::text(trainer.network(genes_of(genome)));
  }

  /// A network's text, or a bare list of its weights.
  Genome parse(std::string_view text) const { return space().parse(text); }

  std::vector<Metric> metrics(const Genome& genome) const {
    return trainer.metrics(genes_of(genome));
  }

  std::vector<Artifact> artifacts(const Genome& genome) const {
    return trainer.artifacts(genes_of(genome));
  }

  static std::string defaults() {
    return R"({
      "algorithm": {"population": 50,
                    "selection": {"type": "tournament", "size": 4},
                    "crossover": {"type": "multipoint", "points": 3, "probability": 0.8},
                    "mutation": {"type": "uniform", "gene_probability": 0.05, "scale": 1}},
      "islands": {"count": 2, "migration": {"type": "hfc_chain", "interval": 10, "migrants": 5}},
      "stop": {"generations": 2000}})";
  }
};

AnyProblem make_erosion_network(Settings& settings) {
  Encoding encoding = Encoding::direct;
  settings.choose("encoding", encoding, {"direct", "fitness_index"},
                  "A gene is a weight, or a weight with an index that scales its mutation");
  NetworkTrainer trainer;
  trainer.declare(settings);
  if (encoding == Encoding::direct) return ErosionNetwork<ga::RealSpace>{std::move(trainer)};
  return ErosionNetwork<ga::IndexedSpace>{std::move(trainer)};
}

}  // namespace

void add_erosion_network(Registry& registry) {
  registry.add(roles::problem, "erosion_network",
               "Evolves a network that imitates water erosion, after Chomątek and Rudnicki",
               make_erosion_network);
}

}  // namespace evoterra::fitness
