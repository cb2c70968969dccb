#include "erosion_network/trainer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "erosion_network/flux/form.hpp"
#include "evoterra/fitness/network_erosion.hpp"
#include "evoterra/framework/detail/memory_need.hpp"
#include "evoterra/io/error.hpp"
#include "evoterra/nn/evaluator.hpp"

namespace evoterra::fitness {
namespace {

Artifact heights_artifact(std::string name, const std::string& title,
                          const terrain::HeightMap& heights) {
  return {.name = std::move(name),
          .shape = {heights.rows(), heights.columns()},
          .values = {heights.cells().begin(), heights.cells().end()},
          .labels = {{"kind", "heights"}, {"title", title}}};
}

std::string describe(const Stencil& stencil) {
  return fmt::format("the {} form and a stride of {}",
                     form_names.at(static_cast<std::size_t>(stencil.form)), stencil.stride);
}

std::vector<double> weights_in(std::string_view text, const nn::Layers& layers,
                               const Stencil& stencil) {
  const NetworkErosion erosion = NetworkErosion::parse(text);
  const nn::Network& given = erosion.network();
  if (given.layers != layers && erosion.is_flux() == (stencil.form == Form::flux)) {
    throw InputError(fmt::format(
        "the network has the shape {}, but the problem's hidden and neighborhood make {}",
        nn::shape_name(given.layers), nn::shape_name(layers)));
  }
  if (Stencil::of(given) != stencil) {
    throw InputError(fmt::format("the network has {}, but the problem has {}",
                                 describe(Stencil::of(given)), describe(stencil)));
  }
  return given.weights;
}

}  // namespace

void NetworkTrainer::declare(Settings& settings) {
  data_.declare(settings);
  layers_ = {data_.stencil.form == Form::flux ? 4U : 10U};
  settings.add("hidden", layers_, between(1, 10'000),
               "The neurons in each hidden layer; [4] by default in the flux form");
  settings.group("weight_reset", "Prunes small weights", [this](Settings& group) {
    group.add("threshold", reset_.threshold, at_least(0), "A smaller weight counts as 0");
    group.choose("rule", reset_.rule, {"absolute", "relative", "permanent"},
                 "The threshold as it is, as a share of the largest weight, or with no way back");
    group.check(reset_.rule != nn::ResetRule::relative || reset_.threshold <= 1, "threshold",
                "under the relative rule it is a share of the largest weight, so at most 1");
  });

  const std::size_t patterns = data_.training_terrains * data_.patterns();
  settings.add("sample", sample_, at_least(1),
               "Scores each generation on a new draw of so many patterns, in place of all");
  settings.check(sample_.value_or(0) <= patterns, "sample",
                 fmt::format("there are only {} training patterns", patterns));
  if (sample_ == patterns) sample_.reset();

  layers_.insert(layers_.begin(), data_.stencil.inputs());
  layers_.push_back(data_.stencil.outputs());
  // Patterns are held as drawn and as scaled, for training and for both held-out sets.
  const std::size_t terrains = data_.training_terrains + 2 * data_.held_out_terrains;
  const std::size_t numbers =
      data_.stencil.form == Form::flux ? 4 * flux_inputs : layers_.front() + 2 * layers_.back();
  evoterra::detail::stated_memory(settings).problem =
      static_cast<double>(terrains * data_.patterns() * numbers * sizeof(double));
  try {
    weight_count();
  } catch (const std::invalid_argument& error) {
    settings.check(false, "hidden", error.what());
  }
}

void NetworkTrainer::prepare() {
  Prepared& prepared =
      prepared_.emplace(Prepared{TrainingSet(data_), TestSet(data_, TerrainUse::validation),
                                 TestSet(data_, TerrainUse::test)});
  prepared.validation_linear_error = prepared.validation.error(prepared.training.linear);
  prepared.test_linear_error = prepared.test.error(prepared.training.linear);
  prepared.linear_skill = prepared.test.rollout(prepared.training.linear).skill;
  const Truth& truth = prepared.test.truth();
  prepared.blur_skill = best_blur_skill(truth);
  prepared.extrapolation_skill =
      best_extrapolation_skill(truth, affordable_steps(layers_, data_.stencil, truth.steps));
}

TrainingPatterns NetworkTrainer::draw(std::uint64_t seed) const {
  return std::visit([&](const auto& all) { return TrainingPatterns(all.sample(*sample_, seed)); },
                    patterns());
}

double NetworkTrainer::error(Weights weights, const TrainingPatterns& patterns) const {
  thread_local nn::Evaluator evaluator;  // Only for its memory: loading replaces all that it holds.
  if (const auto* sides = std::get_if<FluxPatterns>(&patterns)) {
    const nn::Network& blank = prepared_->training.blank;
    evaluator.load(layers_, unscaled_weights({layers_,
                                              {weights.begin(), weights.end()},
                                              reset_.cutoff(weights),
                                              blank.inputs,
                                              blank.outputs}));
    return sides->error(evaluator);
  }
  const auto& [inputs, targets] = std::get<ScaledExamples>(patterns);
  evaluator.load(layers_, weights, reset_.cutoff(weights));
  return evaluator.mean_squared_error(inputs, targets);
}

nn::Network NetworkTrainer::network(Weights weights) const {
  nn::Network network = prepared_->training.blank;
  network.layers = layers_;
  network.weights.assign(weights.begin(), weights.end());
  network.reset_below = reset_.cutoff(weights);
  return network;
}

NetworkTrainer::Reader NetworkTrainer::reader() const {
  return [layers = layers_, stencil = data_.stencil](std::string_view text) -> Reader::result_type {
    if (text.find("network") == std::string_view::npos) return std::nullopt;
    return weights_in(text, layers, stencil);
  };
}

std::vector<Metric> NetworkTrainer::metrics(Weights weights) const {
  const nn::Network trained = network(weights);
  const RolloutScores test = prepared_->test.rollout(trained);
  const RolloutScores validation = prepared_->validation.rollout(trained);
  // A linear model that ran away has no skill, and fmax passes over it.
  const double best_baseline =
      std::fmax(std::fmax(0, prepared_->linear_skill),
                std::fmax(prepared_->blur_skill, prepared_->extrapolation_skill));
  return {{"weights", static_cast<double>(nn::weights_left(weights, trained.reset_below))},
          {"test_nmse", prepared_->test.error(trained)},
          {"linear_nmse", prepared_->test_linear_error},
          {"rollout_correlation", test.correlation},
          {"rollout_skill", test.skill},
          {"validation_nmse", prepared_->validation.error(trained)},
          {"validation_linear_nmse", prepared_->validation_linear_error},
          {"validation_correlation", validation.correlation},
          {"validation_skill", validation.skill},
          {"training_error", error(weights, patterns())},
          {"no_change_skill", 0},
          {"linear_skill", prepared_->linear_skill},
          {"blur_skill", prepared_->blur_skill},
          {"extrapolation_skill", prepared_->extrapolation_skill},
          {"skill_over_baselines", test.skill - best_baseline}};
}

std::vector<Artifact> NetworkTrainer::artifacts(Weights weights) const {
  const TestSet& test = prepared_->test;
  return {
      heights_artifact("before", "Before erosion", test.truth().before[0]),
      heights_artifact("automaton", "Eroded by the automaton", test.truth().after[0]),
      heights_artifact("network", "Eroded by the network", test.by_network(network(weights), 0))};
}

}  // namespace evoterra::fitness
