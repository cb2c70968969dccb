#include <optional>

#include "evoterra/fitness/custom_problem.hpp"
#include "evoterra/fitness/detail/custom_terrain.hpp"
#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/gp/space.hpp"
#include "evoterra/gp/text.hpp"
#include "terrain_program/inputs.hpp"
#include "terrain_program/parts.hpp"
#include "terrain_program/terms/term_outputs.hpp"
#include "terrain_program/terrain_scorer.hpp"

namespace evoterra::fitness {
namespace {

/// Evolves programs that give a height for every (x, y): Frade et al.'s genetic terrain
/// programming.
class TerrainProgram {
 public:
  using Genome = gp::Program;

  TerrainProgram() = default;

  /// With `term` in place of those that a file names.
  explicit TerrainProgram(TerrainFitness term) : criteria_{std::move(term)}, reads_terms_(false) {}

  Score fitness(const Genome& program) const { return scorer_->screen(program).score; }

  ScoreShape score_shape() const {
    return {.objectives = criteria_.objectives.size(), .descriptors = criteria_.descriptors.size()};
  }

  std::vector<Metric> metrics(const Genome& program) const {
    std::vector<Metric> all = scorer_->rate(program).metrics;
    if (screening_.is_on()) all.push_back({"exact_fitness", scorer_->rate(program).score.fitness});
    all.push_back({"size", static_cast<double>(program.size())});
    all.push_back({"depth", static_cast<double>(gp::depth(program))});
    gather(all, scorer_->held_out_metrics(program));
    return all;
  }

  std::vector<Artifact> artifacts(const Genome& program) const {
    std::vector<Artifact> all = scorer_->artifacts(program);
    all.front().labels["formula"] = gp::to_infix(program, *space_.primitives);
    return all;
  }

  const gp::Space& space() const { return space_; }

  std::string defaults() const {
    const std::string stop =
        criteria_.end_at_zero() ? R"({"generations": 50, "fitness": 0})" : R"({"generations": 50})";
    return R"({"algorithm": {"population": 500, "elites": 1,
                             "selection": {"type": "tournament", "size": 7}},
               "stop": )" +
           stop + '}';
  }

  void declare(Settings& settings) {
    space_.declare(settings);
    terrain_.declare(settings);
    if (reads_terms_) {
      criteria_.declare(settings);
      settings.group("views", "The places at which a program is rated",
                     [this](Settings& views) { views_.declare(views, terrain_.view); });
      settings.group("screening", "Saves time by rating programs on a coarse grid first",
                     [this](Settings& keys) { screening_.declare(keys, terrain_.view); });
      settings.check(
          !screening_.is_on() || (criteria_.objectives.empty() && criteria_.descriptors.empty()),
          "screening",
          "judges by the fitness alone, and would let estimates into a front or an archive; "
          "leave it out where there are objectives or descriptors");
    }
    // Each view has its noise. Rating or drawing takes about five more grids, and erosion ten.
    const std::size_t working = terrain_.erosion ? 15 : 5;
    const terrain::View& grid = terrain_.view;
    const terrain::View largest = views_.finer(grid).value_or(grid);
    const std::size_t cells =
        views_.count * grid.rows * grid.columns + working * largest.rows * largest.columns;
    evoterra::detail::stated_memory(settings).problem = static_cast<double>(cells * sizeof(double));
  }

  void prepare() { scorer_.emplace(*space_.primitives, terrain_, views_, criteria_, screening_); }

  evoterra::detail::Terrains terrains(const Parameters& parameters) const {
    return {terrain_.view.rows, terrain_.view.columns, parameters,
            [this](const Genome& program, std::vector<double>& cells) {
              return scorer_->append_heights(program, cells);
            }};
  }

 private:
  gp::Space space_{terrain_primitives()};
  TerrainSettings terrain_;
  Views views_;
  Criteria criteria_;
  Screening screening_;
  bool reads_terms_ = true;
  std::optional<TerrainScorer> scorer_;
};

struct NoTerm {
  static double rate(terrain::GridSpan<double> /*heights*/, terrain::Spacing /*spacing*/) {
    return 0;
  }
};

/// The same problem, with its height maps scored by a user's function.
struct CustomTerrainProgram {
  evoterra::detail::TerrainFunction function;
  TerrainProgram plain{NoTerm{}};
  Parameters parameters = Parameters();

  void score(Batch<gp::Program>& batch) const { function.score(batch, plain.terrains(parameters)); }
  std::vector<Metric> metrics(const gp::Program& program) const { return plain.metrics(program); }
  std::vector<Artifact> artifacts(const gp::Program& program) const {
    return plain.artifacts(program);
  }
  const gp::Space& space() const { return plain.space(); }
  std::string defaults() const { return plain.defaults(); }
  void configure(const Parameters& given) { parameters = given; }
  void prepare() { plain.prepare(); }

  void declare(Settings& settings) {
    plain.declare(settings);
    function.declare(settings);
  }
};

}  // namespace

void add_terrain_program(Registry& registry, const evoterra::detail::TerrainFunction& function) {
  constexpr std::string_view name = "terrain_program";
  constexpr std::string_view help =
      "Evolves a formula for the height at every (x, y), after Frade et al.";
  add_terrain_erosion(registry);
  if (function.score) {
    add_problem(registry, name, help, CustomTerrainProgram{function});
  } else {
    registry.add(roles::problem, name, help, TerrainProgram{});
  }
}

}  // namespace evoterra::fitness
