#include "symbolic_regression/trainer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "evoterra/framework/math.hpp"
#include "evoterra/gp/detail/probe.hpp"

namespace evoterra::fitness {
namespace {

using NodeWords = std::array<std::uint64_t, 2>;

std::vector<gp::detail::Interval> input_ranges(const csv::Table& table,
                                               std::span<const std::size_t> rows) {
  std::vector<gp::detail::Interval> ranges;
  for (const csv::Column& column : table.inputs) {
    const auto [low, high] = std::ranges::minmax(values_in_rows(column, rows));
    ranges.push_back({low, high});
  }
  return ranges;
}

}  // namespace

struct Trainer::Candidate {
  evoterra::detail::Member member;
  gp::Program program;
  std::vector<Metric> validation;  ///< From before the program saw those rows.
  double criterion = 0;
};

void Trainer::declare(Settings& settings, const DataSet& data, bool linear_scaling) {
  settings_.linear_scaling = linear_scaling;
  settings.add(
      "fit_constants", settings_.fit_constants, between(0, 1000),
      "The steps of Levenberg-Marquardt on each program's constants and weights; 0 for none");
  settings.add("simplify", settings_.simplify,
               "Replaces a program by a shorter one with its values; fit_constants always does");
  settings.add("reject_poles", settings_.reject_poles,
               "Gives the worst score to a program that may have a pole within the inputs' ranges");
  settings.add("size_objective", size_objective_,
               "Makes the error and the size two objectives, and picks the best from their front");
  settings.add("validation_fraction", validation_fraction_, between(0, 0.9),
               "The share of the training rows that the search leaves for picking from the front");
  settings.check(size_objective_ || validation_fraction_ == 0, "validation_fraction",
                 R"(there is no front to pick from; set "size_objective" to true, or this to 0)");
  settings.add("size_penalty", size_penalty_, between(0, 1e6),
               "In the pick from the front, a node must cut the error by this over the rows");
  if (settings.listing() || !is_on()) return;

  const auto [low, high] = std::ranges::minmax(data.table().target.values);
  settings.check(low == high || (high - low >= 1e-100 && high - low <= 1e100), "target",
                 fmt::format("its values span {:.3g}, and their squares would leave the range of "
                             "float64; give them in a unit in which they span 1e-100 to 1e100",
                             high - low));
}

bool Trainer::is_on() const {
  return settings_.fit_constants > 0 || settings_.simplify || settings_.reject_poles ||
         size_objective_;
}

/// Into the rows of the search, and those of the validation.
DataSet::Split Trainer::split_of(const DataSet& data) const {
  constexpr std::size_t fewest_rows = 5;
  std::vector<std::size_t> rows = data.split().train;
  const auto count =
      static_cast<std::size_t>(std::round(validation_fraction_ * static_cast<double>(rows.size())));
  const bool has_enough = count >= fewest_rows && rows.size() - count >= fewest_rows;
  return data.hold_out(std::move(rows), has_enough ? count : 0, "validation rows");
}

void Trainer::add_probe(gp::Space& space, const DataSet& data) const {
  if (settings_.fit_constants == 0) return;
  std::vector<std::size_t> rows = split_of(data).train;
  Random(0, "probe rows").shuffle(std::span(rows));
  std::vector<gp::detail::Probe::Values> inputs;
  for (const csv::Column& column : data.table().inputs) {
    gp::detail::Probe::Values& values = inputs.emplace_back();
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = column.values[rows[i % rows.size()]];
  }
  space.probe = std::make_shared<const gp::detail::Probe>(space, std::move(inputs));
}

void Trainer::prepare(const gp::Space& space, const DataSet& data, Precision precision) {
  if (!is_on()) return;
  space_ = space;
  const csv::Table& table = data.table();
  const std::vector<std::size_t> all = data.split().train;
  const std::vector<gp::detail::Interval> ranges = input_ranges(table, all);
  const auto [searched, held_out] = split_of(data);
  search_.emplace(space, table, searched, precision, ranges, settings_);
  if (held_out.empty()) return;
  whole_.emplace(space, table, all, precision, ranges, settings_);
  validation_.emplace(*space.primitives, table, held_out, precision);
}

Score Trainer::score(const gp::Program& program, bool with_errors) const {
  auto [refined, score, passes] = search_->refined(program, with_errors);
  if (size_objective_) score.objectives = {score.fitness, static_cast<double>(refined.size())};
  if (passes == 0 && refined == program) return std::move(score);
  score.refinement.reserve(1 + 2 * refined.size());
  score.refinement.push_back(static_cast<std::uint64_t>(passes));
  for (const gp::Node& node : refined) {
    for (const std::uint64_t word : std::bit_cast<NodeWords>(node))
      score.refinement.push_back(word);
  }
  return std::move(score);
}

std::int64_t Trainer::adopt(gp::Program& program, std::span<const std::uint64_t> refinement) const {
  // The words may come from a checkpoint.
  const gp::Primitives& known = *space_.primitives;
  std::size_t missing = 1;
  bool is_valid = refinement.size() % 2 == 1;
  program.clear();
  for (std::size_t at = 1; is_valid && at < refinement.size(); at += 2) {
    const auto node = std::bit_cast<gp::Node>(NodeWords{refinement[at], refinement[at + 1]});
    if (node.kind == gp::Node::Kind::function) {
      is_valid = node.symbol < known.functions.size() && node == known.function_node(node.symbol);
    } else {
      is_valid = node == gp::Node::constant(node.value) ||
                 (node.symbol < known.inputs.size() && node == known.input_node(node.symbol));
    }
    is_valid = is_valid && missing > 0;
    missing = missing - 1 + node.arity;
    program.push_back(node);
  }
  if (!is_valid || missing > 0) throw std::runtime_error("a saved score holds no valid program");
  return static_cast<std::int64_t>(refinement[0]);
}

Trainer::Candidate Trainer::finished(evoterra::detail::Member member, std::int64_t& passes) const {
  Refiner::Refined model = search_->polished(space_.parse(member.genome));
  passes += model.passes;
  Candidate candidate;
  const double search_error = model.score.fitness;
  double error = search_error;
  if (validation_) {
    const Scaling scaling =
        search_->sample().fit(model.program, settings_.linear_scaling, false).scaling;
    error = validation_->mean_squared_error(validation_->predictions(model.program, scaling));
    candidate.validation = {{"validation_mse", error}, {"validation_r2", validation_->r2(error)}};
    model = whole_->polished(model.program);
    passes += model.passes;
  }
  const auto size = static_cast<double>(model.program.size());
  const auto rows = static_cast<double>(on_all_rows().sample().targets().size());
  const auto log_of = [this](double value) {
    return math::log(std::max(value, on_all_rows().rounding_error()));
  };
  // On a few dozen validation rows, their error alone would often pick a lucky model.
  candidate.criterion = (log_of(error) + log_of(search_error)) / 2 + size_penalty_ * size / rows;
  if (std::isnan(candidate.criterion)) candidate.criterion = worst_fitness;

  member.genome = space_.text(model.program);
  member.score = {.fitness = model.score.fitness, .size = model.program.size()};
  if (size_objective_) member.score.objectives = {model.score.fitness, size};
  candidate.member = std::move(member);
  candidate.program = std::move(model.program);
  return candidate;
}

void Trainer::revise(evoterra::detail::Outcome& outcome, const Progress& progress,
                     const Metrics& metrics_of) const {
  if (!is_on()) return;
  const auto front = outcome.collections.find("front");
  const bool has_front = front != outcome.collections.end() && !front->second.empty();
  std::int64_t passes = progress.local_evaluations;
  std::vector<Candidate> all;
  for (const auto& member : has_front ? front->second : std::vector{outcome.best}) {
    all.push_back(finished(member, passes));
  }

  // From the shortest up, each must beat all before it.
  std::ranges::stable_sort(all, {}, [](const Candidate& one) {
    return std::pair(one.program.size(), one.member.score.fitness);
  });
  std::vector<Candidate> kept;
  for (Candidate& one : all) {
    if (kept.empty() || one.member.score < kept.back().member.score) kept.push_back(std::move(one));
  }

  const Candidate& picked = *std::ranges::min_element(kept, {}, &Candidate::criterion);
  outcome.best = picked.member;
  std::vector<Metric> metrics = metrics_of(picked.program);
  metrics.insert(metrics.end(), picked.validation.begin(), picked.validation.end());
  if (settings_.fit_constants > 0)
    metrics.push_back({"fit_evaluations", static_cast<double>(passes)});
  if (has_front) {
    metrics.push_back({"front_size", static_cast<double>(kept.size())});
    front->second.clear();
    for (const auto& one : kept) front->second.push_back(one.member);
    std::ranges::reverse(front->second);
  }
  for (const Metric& metric : metrics) {
    const auto old = std::ranges::find(outcome.metrics, metric.name, &Metric::name);
    (old == outcome.metrics.end() ? outcome.metrics.emplace_back() : *old) = metric;
  }
}

}  // namespace evoterra::fitness
