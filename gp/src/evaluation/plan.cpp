#include "evaluation/plan.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace evoterra::gp::detail {
namespace {

/// The most memory that a program's rows, columns and shared subtrees may take.
constexpr std::size_t plan_budget = std::size_t{16} << 20U;

/// What a grid must cost to compute, in additions, to be worth its place in the cache. The largest
/// subtree that an offspring shares with its relatives is the likeliest to be wanted again.
constexpr int worth_as_largest = 8;
constexpr int worth_as_part = 30;

/// How many tiles leave room for a step's other arrays in a first-level cache of 32 KB.
constexpr std::size_t cached_tiles = 6;

}  // namespace

template <class Real>
const Real* Plan<Real>::make(const Program& program, const Domain<Real>& domain,
                             SubtreeCache* cache, Real* result) {
  domain_ = &domain;
  cache_ = cache;
  steps_.clear();
  free_tiles_.clear();
  tiles_taken_ = 0;
  build_graph(program);
  find_needed();

  const std::vector<Vertex>& vertices = graph_.vertices();
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    const Vertex& vertex = vertices[index];
    Value& value = values_[index];
    if (value.readers == 0 || value.cells.data != nullptr) continue;
    if (vertex.node.kind != Node::Kind::function) {
      place_terminal(vertex, value);
    } else if (vertex.shape != Shape::grid) {
      compute_small(vertex, value);
    } else {
      add_grid_step(vertex, value, index + 1 == vertices.size() ? result : nullptr);
    }
  }

  const Cells<const Real> root = values_.back().cells;
  const Shape shape = vertices.back().shape;
  if (root.data == result || (shape == Shape::grid && cache != nullptr)) return root.data;
  steps_.push_back({.spread = shape, .arguments = {root}, .result = {result}});
  return result;
}

template <class Real>
void Plan<Real>::build_graph(const Program& program) {
  const auto build = [&](Graph::Priority priority) {
    graph_.build(program, domain_->primitives, domain_->key, priority);
    std::size_t small_cells = 0;
    for (const Vertex& vertex : graph_.vertices()) {
      if (vertex.shape == Shape::grid || vertex.node.kind == Node::Kind::input) continue;
      small_cells += Buffer::padded<Real>(domain_->length(vertex.shape));
    }
    return small_cells;
  };
  std::size_t small_cells = build(Graph::Priority::time);
  const std::size_t kept_tiles = std::min(graph_.repeats(), graph_.vertices().size());
  if ((small_cells + kept_tiles * tile_cells<Real>)*sizeof(Real) > plan_budget) {
    small_cells = build(Graph::Priority::memory);
  }
  next_small_ = small_.reserve<Real>(small_cells);
}

/// From the root down: nothing below a cached subtree is needed for its sake.
template <class Real>
void Plan<Real>::find_needed() {
  const std::vector<Vertex>& vertices = graph_.vertices();
  values_.assign(vertices.size(), {.reader_sightings = std::numeric_limits<int>::max()});
  values_.back() = {.readers = 1};
  for (std::size_t index = vertices.size(); index-- > 0;) {
    const Vertex& vertex = vertices[index];
    Value& value = values_[index];
    if (value.readers == 0 || vertex.node.kind != Node::Kind::function) continue;
    if (cache_ != nullptr && vertex.shape == Shape::grid) {
      value.cells.data = static_cast<const Real*>(cache_->find(vertex.key));
      if (value.cells.data != nullptr) continue;
      value.sightings = cache_->sight(vertex.key);
    }
    for (const std::size_t argument : vertex.arguments()) {
      ++values_[argument].readers;
      values_[argument].reader_sightings =
          std::min(values_[argument].reader_sightings, value.sightings);
    }
  }
}

template <class Real>
void Plan<Real>::place_terminal(const Vertex& vertex, Value& value) {
  if (vertex.node.kind == Node::Kind::constant) {
    Real* cell = take_small(Shape::scalar);
    *cell = static_cast<Real>(vertex.node.value);
    value.cells.data = cell;
    return;
  }
  value.cells.data = domain_->inputs[vertex.node.symbol];
  if (value.cells.data == nullptr) {
    throw std::invalid_argument("no values were given for the input " +
                                domain_->primitives.inputs[vertex.node.symbol].name);
  }
}

template <class Real>
void Plan<Real>::compute_small(const Vertex& vertex, Value& value) {
  const std::size_t length = domain_->length(vertex.shape);
  Step<Real> step = call(vertex);
  for (std::size_t index = 0; index < vertex.node.arity; ++index) {
    const std::size_t argument = vertex.positions[index];
    step.arguments[index] = values_[argument].cells;
    if (graph_.vertices()[argument].shape == vertex.shape) continue;
    Real* repeated = spread_.reserve<Real>(max_arity * length) + index * length;
    kernels::chosen<Real>().fill(*step.arguments[index].data, repeated, length);
    step.arguments[index].data = repeated;
  }
  value.cells.data = step.result.data = take_small(vertex.shape);
  step.run(0, length, length);
}

template <class Real>
void Plan<Real>::add_grid_step(const Vertex& vertex, Value& value, Real* result) {
  Step<Real> step = call(vertex);
  std::array<Real*, max_arity> done_with{};
  value.cost = domain_->primitives.functions[vertex.node.symbol].cost;
  for (std::size_t index = 0; index < vertex.node.arity; ++index) {
    Value& argument = values_[vertex.positions[index]];
    const Shape shape = graph_.vertices()[vertex.positions[index]].shape;
    if (shape == Shape::grid) {
      step.arguments[index] = argument.cells;
      value.cost = std::min(value.cost + argument.cost, std::numeric_limits<int>::max() / 2);
      if (--argument.readers == 0) done_with[index] = argument.tile;
    } else if (Real* same = spread_once(argument.cells, shape)) {
      step.arguments[index] = {same, false};
    } else {
      Real* tile = done_with[index] = take_tile();
      steps_.push_back({.spread = shape, .arguments = {argument.cells}, .result = {tile, false}});
      step.arguments[index] = {tile, false};
    }
  }
  for (Real* tile : done_with) {
    if (tile != nullptr) free_tiles_.push_back(tile);
  }

  if (Real* kept = claim_cache(vertex, value)) result = kept;
  if (result == nullptr) value.tile = take_tile();
  step.result = result != nullptr ? Cells<Real>{result} : Cells<Real>{value.tile, false};
  value.cells = {step.result.data, step.result.whole};
  steps_.push_back(step);
}

template <class Real>
Real* Plan<Real>::spread_once(Cells<const Real> values, Shape shape) {
  const bool repeats =
      shape == Shape::scalar || (shape == Shape::row && tile_cells<Real> % domain_->columns == 0);
  const bool one_tile = domain_->length(Shape::grid) <= tile_cells<Real>;
  if (!repeats || one_tile || tiles_taken_ >= cached_tiles) return nullptr;
  Real* tile = take_new_tile();
  const Step<Real> step{.spread = shape, .arguments = {values}, .result = {tile, false}};
  step.run(0, tile_cells<Real>, domain_->columns);
  return tile;
}

template <class Real>
Real* Plan<Real>::claim_cache(const Vertex& vertex, Value& value) {
  // Most subtrees never come again, so none is kept at first sight.
  if (value.sightings == 0) return nullptr;
  const bool largest = value.sightings > value.reader_sightings;
  if (value.cost < (largest ? worth_as_largest : worth_as_part)) return nullptr;
  auto* grid = static_cast<Real*>(cache_->claim(vertex.key));
  if (grid != nullptr) value.cost = 0;
  return grid;
}

template <class Real>
Step<Real> Plan<Real>::call(const Vertex& vertex) const {
  const Function& function = domain_->primitives.functions[vertex.node.symbol];
  if (const Parametric* parametric = function.parametric.get()) {
    const auto& [x, y] = domain_->position;
    if (parametric->reads_position && (x.values.empty() || y.values.empty())) {
      throw std::invalid_argument("the function " + function.name + " needs the inputs x and y");
    }
    return {.parametric = parametric, .packed = vertex.node.value, .position = &domain_->position};
  }
  if constexpr (std::is_same_v<Real, double>) {
    return {.kernel = &function.float64};
  } else {
    return {.kernel = &function.float32};
  }
}

template <class Real>
Real* Plan<Real>::take_small(Shape shape) {
  return std::exchange(next_small_, next_small_ + Buffer::padded<Real>(domain_->length(shape)));
}

template <class Real>
Real* Plan<Real>::take_tile() {
  if (free_tiles_.empty()) return take_new_tile();
  Real* tile = free_tiles_.back();
  free_tiles_.pop_back();
  return tile;
}

template <class Real>
Real* Plan<Real>::take_new_tile() {
  if (tiles_taken_ == tiles_.size()) tiles_.emplace_back();
  Buffer& tile = tiles_[tiles_taken_++];
  return tile.reserve<Real>(tile_cells<Real>);
}

template class Plan<double>;
template class Plan<float>;

}  // namespace evoterra::gp::detail
