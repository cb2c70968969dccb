#include "ground.hpp"

namespace evoterra::world {
namespace {

/// The plane of a triangle, with its normals blended across it.
class Facet {
 public:
  explicit Facet(const std::array<Vertex, 3>& corners)
      : corners_(corners),
        first_(plan_of(1) - plan_of(0)),
        second_(plan_of(2) - plan_of(0)),
        scale_(1 / cross(first_, second_)) {}

  Vertex at(Point point) const {
    const double u = cross(point - plan_of(0), second_) * scale_;
    const double v = cross(first_, point - plan_of(0)) * scale_;
    const auto blend = [&](Vector Vertex::*field, std::size_t axis) {
      const double start = (corners_[0].*field)[axis];
      return start + u * ((corners_[1].*field)[axis] - start) +
             v * ((corners_[2].*field)[axis] - start);
    };
    return {{point.x, point.y, blend(&Vertex::position, 2)},
            {blend(&Vertex::normal, 0), blend(&Vertex::normal, 1), 1}};
  }

 private:
  Point plan_of(std::size_t corner) const {
    return {corners_[corner].position[0], corners_[corner].position[1]};
  }

  std::array<Vertex, 3> corners_;
  Point first_, second_;
  double scale_;
};

int whole_below(double value) { return static_cast<int>(std::floor(std::clamp(value, -1e6, 1e6))); }

}  // namespace

int Ground::margin(const Parameters& parameters) {
  const int cells = Tessellation(parameters.steps(), levels_of_detail - 1).cells();
  const int widest_cell = (parameters.steps() + cells - 1) / cells;
  const double overhang = 0.71 * parameters.architecture_max_width;  // Half a diagonal.
  const double reach =
      overhang + static_cast<double>(widest_cell) * parameters.chunk_size / parameters.steps();
  return static_cast<int>(reach / parameters.knot_position(1)) + 1;
}

Ground::Ground(const Parameters& parameters, const Surface& surface, int level)
    : surface_(surface),
      size_(parameters.chunk_size),
      steps_(parameters.steps()),
      level_(level),
      numbers_((steps_ + 1) * (steps_ + 1), -1) {
  const Tessellation tessellation(steps_, level);
  std::vector<char> is_line(steps_ + 1);
  for (int cell = 0; cell <= tessellation.cells(); ++cell) is_line[tessellation.start(cell)] = 1;
  vertices_.reserve((tessellation.cells() + 1) * (tessellation.cells() + 1) + 4 * steps_);
  for (int y = 0; y <= steps_; ++y) {
    for (int x = 0; x <= steps_; ++x) {
      const bool on_border = x == 0 || y == 0 || x == steps_ || y == steps_;
      if (!on_border && (is_line[x] == 0 || is_line[y] == 0)) continue;
      vertices_.push_back(vertex({x, y}));
      numbers_[y * (steps_ + 1) + x] = static_cast<std::int32_t>(vertices_.size() - 1);
    }
  }
}

Point Ground::position(GridPoint point) const {
  return {static_cast<double>(point.x * size_) / steps_,
          static_cast<double>(point.y * size_) / steps_};
}

Vertex Ground::vertex(GridPoint point) const {
  if (std::min(point.x, point.y) >= 0 && std::max(point.x, point.y) <= steps_) {
    const std::int32_t number = numbers_[point.y * (steps_ + 1) + point.x];
    if (number >= 0) return vertices_[number];
  }
  const Point plan = position(point);
  const Surface::Sample sample =
      surface_.at(surface_.place(point.x, steps_), surface_.place(point.y, steps_));
  return {{plan.x, plan.y, sample.height}, {-sample.slope_x, -sample.slope_y, 1}};
}

Mesh Ground::mesh() const {
  Mesh mesh;
  for (const Vertex& one : vertices_) add_vertex(mesh, one);
  const auto number = [&](GridPoint point) { return numbers_[point.y * (steps_ + 1) + point.x]; };
  const Tessellation tessellation(steps_, level_);
  for (int row = 0; row < tessellation.cells(); ++row) {
    for (int column = 0; column < tessellation.cells(); ++column) {
      tessellation.triangles(column, row, [&](const GridTriangle& triangle) {
        add_triangle(mesh, number(triangle[0]), number(triangle[1]), number(triangle[2]));
      });
    }
  }
  return mesh;
}

template <class Visit>
void Ground::cover(const Quad& shape, GridPoint corner, int level, Visit visit) const {
  const Tessellation tessellation(steps_, level);
  const auto cell = [&](double distance, int first_step) {
    return tessellation.cell_of(whole_below(distance * steps_ / size_) - first_step);
  };
  const auto moved = [&](GridPoint point) {
    return GridPoint{corner.x + point.x, corner.y + point.y};
  };
  const Box box = Box::around(shape);
  for (int row = cell(box.low.y, corner.y); row <= cell(box.high.y, corner.y); ++row) {
    Polygon strip(corners_of({position(moved({0, tessellation.start(row)})),
                              position(moved({steps_, tessellation.start(row + 1)}))}));
    strip.clip(shape);
    if (strip.empty()) continue;
    const Box extent = Box::around(strip.corners());
    const int last = cell(extent.high.x, corner.x);
    for (int column = cell(extent.low.x, corner.x); column <= last; ++column) {
      tessellation.triangles(column, row, [&](const GridTriangle& local) {
        const GridTriangle points{moved(local[0]), moved(local[1]), moved(local[2])};
        const std::array corners{position(points[0]), position(points[1]), position(points[2])};
        Polygon piece(corners);
        piece.clip(shape);
        if (piece.empty()) return;
        visit(piece, Facet({vertex(points[0]), vertex(points[1]), vertex(points[2])}));
      });
    }
  }
}

void Ground::drape(const Quad& shape, const Quad& window, double lift, Mesh& mesh) const {
  cover(shape, {0, 0}, level_, [&](Polygon& piece, const Facet& facet) {
    piece.clip(window);
    if (piece.empty()) return;
    const std::uint32_t first = vertex_count(mesh);
    for (const Point corner : piece.corners()) {
      Vertex raised = facet.at(corner);
      raised.position[2] += lift;
      add_vertex(mesh, raised);
    }
    add_face(mesh, first);
  });
}

double Ground::lowest_under(const Quad& footprint) const {
  double lowest = height(footprint[0]);
  const auto note = [&](const Polygon& piece, const Facet& facet) {
    for (const Point corner : piece.corners()) {
      lowest = std::min(lowest, facet.at(corner).position[2]);
    }
  };
  const Box box = Box::around(footprint);
  for (int y = whole_below(box.low.y / size_); y <= whole_below(box.high.y / size_); ++y) {
    for (int x = whole_below(box.low.x / size_); x <= whole_below(box.high.x / size_); ++x) {
      for (int level = 0; level < levels_of_detail; ++level) {
        if (x == 0 && y == 0 && level != level_) continue;
        cover(footprint, {x * steps_, y * steps_}, level, note);
      }
    }
  }
  return lowest;
}

double Ground::height(Point point) const {
  return surface_.at(surface_.place(point.x), surface_.place(point.y)).height;
}

}  // namespace evoterra::world
