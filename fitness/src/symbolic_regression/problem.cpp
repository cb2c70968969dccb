#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include "evoterra/fitness/detail/models.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/gp/detail/formula.hpp"
#include "evoterra/gp/space.hpp"
#include "symbolic_regression/data_set.hpp"
#include "symbolic_regression/parts.hpp"
#include "symbolic_regression/prediction/training.hpp"
#include "symbolic_regression/sample.hpp"
#include "symbolic_regression/trainer.hpp"

namespace evoterra::fitness {
namespace {

/// Evolves a formula that predicts one column of a table from the others.
class SymbolicRegression {
 public:
  using Genome = gp::Program;

  Score fitness(const Genome& program) const {
    if (trainer_.is_on()) return trainer_.score(program, score_shape().errors);
    return train_->fit(program, linear_scaling_, score_shape().errors).score;
  }

  auto refinement_reader() const { return std::bind_front(&Trainer::adopt, &trainer_); }

  void revise_outcome(evoterra::detail::Outcome& outcome, const Progress& progress) const {
    trainer_.revise(outcome, progress, [this](const Genome& program) { return metrics(program); });
  }

  ScoreShape score_shape() const {
    return {.objectives = trainer_.has_size_objective() ? 2U : 0U,
            .errors = with_errors_.value_or(false)};
  }
  void provide_scores(const ScoreShape& needed) {
    if (needed.errors && !with_errors_) with_errors_ = true;
  }

  std::vector<Metric> metrics(const Genome& program) const {
    const Scaling scaling = scaling_of(program);
    std::vector<Metric> all{{"scale", scaling.scale},
                            {"offset", scaling.offset},
                            {"size", static_cast<double>(program.size())},
                            {"depth", static_cast<double>(gp::depth(program))}};
    for_each_sample([&](const std::string& name, const Sample& sample) {
      const double error = sample.mean_squared_error(sample.predictions(program, scaling));
      all.push_back({name + "_mse", error});
      all.push_back({name + "_r2", sample.r2(error)});
    });
    return all;
  }

  std::vector<Artifact> artifacts(const Genome& program) const {
    const Scaling scaling = scaling_of(program);
    const std::string model = formula(program, scaling);
    std::vector<Artifact> all;
    for_each_sample([&](const std::string& name, const Sample& sample) {
      const std::vector<double> predictions = sample.predictions(program, scaling);
      Artifact pairs{.name = name,
                     .shape = {predictions.size(), 2},
                     .labels = {{"kind", "scatter"},
                                {"title", name == "test" ? "Held-out rows" : "Training rows"},
                                {"x", data_.table().target.name},
                                {"y", "predicted"},
                                {"formula", model}}};
      for (std::size_t row = 0; row < predictions.size(); ++row) {
        pairs.values.insert(pairs.values.end(), {sample.targets()[row], predictions[row]});
      }
      all.push_back(std::move(pairs));
    });
    return all;
  }

  std::string stored_models(const Genome& best, std::span<const Genome> front) const {
    return models_to_store({data_, *space_.primitives, precision_,
                            [&](const Genome& program) { return metrics(program); },
                            [&](const Genome& program) { return on_all_rows(program); }},
                           best, front);
  }

  const gp::Space& space() const { return space_; }

  std::string defaults() const {
    if (trainer_.has_size_objective()) {
      return R"({"algorithm": {"type": "size_layers", "population": 1000},
                 "stop": {"generations": 100}})";
    }
    return R"({"algorithm": {"population": 1000, "elites": 1,
                             "selection": {"type": "tournament", "size": 5}},
               "stop": {"generations": 100}})";
  }

  void declare(Settings& settings) {
    data_.declare(settings);
    settings.add("linear_scaling", linear_scaling_,
                 "Fits a factor and an offset to each program, by least squares");
    space_.limits = {.depth = 10, .size = 50};
    space_.declare(settings, reserved_names(settings));
    settings.choose("precision", precision_, {"float64", "float32"},
                    "The arithmetic of programs; float32 is faster, and rounds more");
    settings.add("errors_by_case", with_errors_,
                 "Whether scores hold each row's error; null for when the selection needs them");
    trainer_.declare(settings, data_, linear_scaling_);
    if (settings.listing()) return;

    const std::vector<gp::Function>& functions = space_.primitives->functions;
    const gp::Space with_inputs({functions, data_.inputs(functions)});
    space_.primitives = with_inputs.primitives;
    space_.terminals = with_inputs.terminals;
    trainer_.add_probe(space_, data_);

    // The table is held as read and as split, and is copied once on the way. A trainer has the
    // rows of the search and all training rows, each to score and to fit.
    const auto column = static_cast<double>(data_.table().target.values.size() * sizeof(double));
    evoterra::detail::StatedMemory& stated = evoterra::detail::stated_memory(settings);
    stated.problem =
        (trainer_.is_on() ? 7 : 3) * column * static_cast<double>(data_.table().inputs.size() + 2);
    stated.errors = column;
  }

  void prepare() {
    const DataSet::Split rows = data_.split();
    train_.emplace(*space_.primitives, data_.table(), rows.train, precision_);
    if (!rows.test.empty()) test_.emplace(*space_.primitives, data_.table(), rows.test, precision_);
    trainer_.prepare(space_, data_, precision_);
  }

 private:
  /// A column keeps its name from an optional function, unless the experiment lists that.
  std::vector<std::string> reserved_names(Settings& settings) const {
    std::vector<std::string> names, listed;
    if (settings.listing()) return names;
    for (const gp::Input& input : data_.inputs({})) names.push_back(input.name);
    bool is_contested = false;
    for (const gp::Function& function : space_.primitives->functions) {
      if (!function.optional) listed.push_back(function.name);
      is_contested |= function.optional && std::ranges::count(names, function.name) > 0;
    }
    if (!is_contested) return names;
    settings.add("functions", listed, "");
    std::erase_if(names, [&](const auto& name) { return std::ranges::count(listed, name) > 0; });
    return names;
  }

  Scaling scaling_of(const Genome& program) const {
    return train_->fit(program, linear_scaling_, false).scaling;
  }

  template <class Visit>
  void for_each_sample(Visit visit) const {
    visit("train", *train_);
    if (test_) visit("test", *test_);
  }

  std::vector<double> on_all_rows(const Genome& program) const {
    std::vector<double> values;
    for_each_sample([&](const std::string& /*name*/, const Sample& sample) {
      const std::vector<double> more = sample.predictions(program, {});
      values.insert(values.end(), more.begin(), more.end());
    });
    return values;
  }

  std::string formula(const Genome& program, Scaling scaling) const {
    std::string infix = gp::detail::exact_formula(
        program, *space_.primitives, [&](const Genome& part) { return on_all_rows(part); });
    if (!linear_scaling_) return infix;
    return fmt::format("{} * ({}) {} {}", scaling.scale, infix, scaling.offset < 0 ? '-' : '+',
                       std::abs(scaling.offset));
  }

  DataSet data_;
  gp::Space space_{gp::Primitives{gp::detail::regression_functions()}};
  Trainer trainer_;
  bool linear_scaling_ = true;
  std::optional<bool> with_errors_;
  Precision precision_ = Precision::float64;
  std::optional<Sample> train_;
  std::optional<Sample> test_;
};

}  // namespace

void add_symbolic_regression(Registry& registry) {
  registry.add(roles::problem, "symbolic_regression",
               "Evolves a formula that predicts one column of a CSV file from the others",
               SymbolicRegression{});
}

}  // namespace evoterra::fitness
