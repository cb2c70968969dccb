#pragma once

#include <cstddef>
#include <vector>

#include "evaluation/buffer.hpp"
#include "evaluation/domain.hpp"
#include "evaluation/graph.hpp"
#include "evaluation/steps.hpp"
#include "evaluation/subtree_cache.hpp"

namespace evoterra::gp::detail {

/// Turns a program into the steps that compute its grid. Scalars, rows and columns are computed on
/// the way. It keeps its memory from one program to the next.
template <class Real>
class Plan {
 public:
  /// Returns where the grid will be once the steps have run: at `result`, or, only if there is a
  /// `cache`, somewhere else.
  const Real* make(const Program& program, const Domain<Real>& domain, SubtreeCache* cache,
                   Real* result);

  const std::vector<Step<Real>>& steps() const { return steps_; }

 private:
  /// What is known of a vertex.
  struct Value {
    Cells<const Real> cells;
    Real* tile = nullptr;  ///< The tile that it holds until its last reader has run.
    int readers = 0;
    int cost = 0;  ///< Of computing it again from what is cached.
    int sightings = 0;
    int reader_sightings = 0;  ///< Of its least often seen reader.
  };

  void build_graph(const Program& program);
  void find_needed();
  void place_terminal(const Vertex& vertex, Value& value);
  void compute_small(const Vertex& vertex, Value& value);
  void add_grid_step(const Vertex& vertex, Value& value, Real* result);
  /// A tile of its own for values that are the same in every tile, or null.
  Real* spread_once(Cells<const Real> values, Shape shape);
  Real* claim_cache(const Vertex& vertex, Value& value);
  /// A step that calls the vertex's function, as yet without arguments and result.
  Step<Real> call(const Vertex& vertex) const;
  Real* take_small(Shape shape);
  Real* take_tile();
  Real* take_new_tile();  ///< One that no earlier step uses.

  const Domain<Real>* domain_ = nullptr;
  SubtreeCache* cache_ = nullptr;
  Graph graph_;
  std::vector<Value> values_;
  std::vector<Step<Real>> steps_;
  Buffer small_;
  Real* next_small_ = nullptr;
  Buffer spread_;
  std::vector<Buffer> tiles_;
  std::size_t tiles_taken_ = 0;
  std::vector<Real*> free_tiles_;
};

extern template class Plan<double>;
extern template class Plan<float>;

}  // namespace evoterra::gp::detail
