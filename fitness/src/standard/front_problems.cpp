// The standard problems with several objectives.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <utility>

#include "evoterra/framework/detail/front_metrics.hpp"
#include "evoterra/ga/bits.hpp"
#include "standard/dtlz.hpp"
#include "standard/parts.hpp"
#include "standard/real_problem.hpp"
#include "standard/zdt.hpp"

namespace evoterra::fitness {
namespace {

using evoterra::detail::state_true_front;

Score with_sum_as_fitness(std::vector<double> objectives) {
  const double sum = std::accumulate(objectives.begin(), objectives.end(), 0.0);
  return {sum, std::move(objectives)};
}

std::string front_defaults(const std::vector<double>& reference) {
  return fmt::format(
      R"({{"algorithm": {{"type": "nsga2", "reference": [{}]}}, "stop": {{"generations": 250}}}})",
      fmt::join(reference, ", "));
}

auto zdt_problem(int number) {
  return [number](Settings& settings) {
    RealProblem problem{
        .genomes = {.length = number < 4 ? 30U : 10U, .ranges = {{0, 1}}},
        .score_of = [number](Genes x) { return with_sum_as_fitness(zdt(number, x)); },
        .shape = {.objectives = 2},
        .suggested = front_defaults({1.1, 1.1})};
    ga::RealSpace& space = problem.genomes;
    declare_gene_count(settings, space.length, 2);
    if (number == 4) space.ranges.resize(space.length, {-5, 5});
    problem.descriptors.declare(settings, space.length, space.ranges.back());
    state_true_front(settings, [number] { return zdt_front(number); });
    return problem;
  };
}

struct Zdt5Problem {
  using Genome = ga::BitString;

  std::size_t length = 80;

  Score fitness(const Genome& bits) const { return with_sum_as_fitness(zdt5(bits)); }
  ga::BitSpace space() const { return {length}; }
  ScoreShape score_shape() const { return {.objectives = 2}; }
  std::string defaults() const {
    return front_defaults({34.1, 11 * zdt5_front(length)[0][1] / 10});
  }

  void declare(Settings& settings) {
    declare_gene_count(settings, length, zdt5_head + zdt5_block);
    settings.check(length % zdt5_block == 0, "length",
                   fmt::format("must be a multiple of the block of {} bits", zdt5_block));
    state_true_front(settings, [bits = length] { return zdt5_front(bits); });
  }
};

auto dtlz_problem(int number) {
  return [number](Settings& settings) {
    std::size_t objectives = 3;
    settings.add("objectives", objectives, between(2, 100), "How many objectives there are");
    // The paper's lengths. Released experiments fix that of DTLZ2.
    std::size_t length = number == 2 ? 12 : objectives + (number == 1 ? 4 : number == 7 ? 19 : 9);
    declare_gene_count(settings, length, 2);
    settings.check(objectives <= length, "objectives",
                   fmt::format("must be at most the length of {}", length));

    std::vector<double> reference(objectives, number == 1 ? 0.55 : 1.1);
    if (number == 7) reference.back() = static_cast<double>(22 * objectives) / 10;
    RealProblem problem{
        .genomes = {.length = length, .ranges = {{0, 1}}},
        .score_of = [=](Genes x) { return with_sum_as_fitness(dtlz(number, x, objectives)); },
        .shape = {.objectives = objectives},
        .suggested = front_defaults(reference)};
    problem.descriptors.declare(settings, length, {0, 1});
    state_true_front(settings, [=] { return dtlz_front(number, objectives); });
    return problem;
  };
}

}  // namespace

void add_front_problems(Registry& registry) {
  const auto add = [&](std::string_view name, std::string_view help, auto problem) {
    registry.add_replaceable(roles::problem, name, help, problem);
  };
  registry.add(roles::problem, "zdt1", "Two objectives with a convex front", zdt_problem(1));
  registry.add(roles::problem, "zdt2", "Two objectives with a concave front", zdt_problem(2));
  registry.add(roles::problem, "zdt3", "Two objectives with a front in five pieces",
               zdt_problem(3));
  add("zdt4", "Two objectives with many local fronts", zdt_problem(4));
  add("zdt5", "Two objectives on bits, with deceptive fronts", Zdt5Problem{});
  add("zdt6", "Two objectives with few genomes near the front", zdt_problem(6));
  add("dtlz1", "Any number of objectives, with a flat front behind local ones", dtlz_problem(1));
  registry.add(roles::problem, "dtlz2", "Any number of objectives, with a spherical front",
               dtlz_problem(2));
  add("dtlz3", "DTLZ2's front behind many local ones", dtlz_problem(3));
  add("dtlz4", "DTLZ2's front, with most genomes near one corner", dtlz_problem(4));
  add("dtlz5", "Any number of objectives, with a curve as the front", dtlz_problem(5));
  add("dtlz6", "DTLZ5's front, with few genomes near it", dtlz_problem(6));
  add("dtlz7", "Any number of objectives, with a front in many pieces", dtlz_problem(7));
}

}  // namespace evoterra::fitness
