#include "agents/building_model.hpp"

namespace evoterra::world {
namespace {

using Color = std::array<std::uint8_t, 4>;

constexpr int house_storeys = 3;
constexpr int tower_storeys = 8;
constexpr auto wall_colors = std::to_array<Color>({{214, 196, 160, 255},
                                                   {225, 220, 205, 255},
                                                   {190, 140, 95, 255},
                                                   {165, 165, 160, 255},
                                                   {150, 85, 60, 255}});
constexpr auto tower_colors = std::to_array<Color>(
    {{85, 120, 150, 255}, {190, 195, 195, 255}, {200, 180, 145, 255}, {60, 80, 100, 255}});
constexpr auto tile_colors =
    std::to_array<Color>({{135, 42, 22, 255}, {160, 65, 30, 255}, {70, 48, 42, 255}});
constexpr Color flat_roof_color{95, 95, 98, 255};

Vector at_height(Point point, double height) { return {point.x, point.y, height}; }

void add_side(Mesh& mesh, std::initializer_list<Vector> corners, Vector normal, Color color) {
  const std::uint32_t first = vertex_count(mesh);
  for (const Vector& corner : corners) {
    add_vertex(mesh, {corner, normal});
    for (const std::uint8_t channel : color) mesh.colors.push_back(channel);
  }
  add_face(mesh, first);
}

void add_walls(Mesh& mesh, const Rectangle& footprint, double bottom, double top, Color color) {
  const Quad corners = footprint.corners();
  Point outward = left_of(footprint.axis) * -1;
  for (std::size_t i = 0; i < 4; ++i, outward = left_of(outward)) {
    const Point a = corners[i];
    const Point b = corners[(i + 1) % 4];
    add_side(mesh,
             {at_height(a, bottom), at_height(b, bottom), at_height(b, top), at_height(a, top)},
             at_height(outward, 0), color);
  }
}

void add_flat_roof(Mesh& mesh, const Rectangle& footprint, double top, Color color) {
  const Quad c = footprint.corners();
  add_side(mesh,
           {at_height(c[0], top), at_height(c[1], top), at_height(c[2], top), at_height(c[3], top)},
           {0, 0, 1}, color);
}

/// The ridge runs along the longer side.
void add_gabled_roof(Mesh& mesh, Rectangle footprint, double eaves, Color wall, Color tiles) {
  constexpr double pitch = 0.6;
  if (footprint.half.y > footprint.half.x) {
    footprint = {footprint.centre, left_of(footprint.axis), {footprint.half.y, footprint.half.x}};
  }
  const double ridge = eaves + pitch * footprint.half.y;
  for (int half = 0; half < 2; ++half, footprint.axis = footprint.axis * -1) {
    const Quad c = footprint.corners();
    const Vector start = at_height((c[0] + c[3]) * 0.5, ridge);
    const Vector end = at_height((c[1] + c[2]) * 0.5, ridge);
    add_side(mesh, {at_height(c[0], eaves), at_height(c[1], eaves), end, start},
             at_height(left_of(footprint.axis) * -pitch, 1), tiles);
    add_side(mesh, {at_height(c[1], eaves), at_height(c[2], eaves), end},
             at_height(footprint.axis, 0), wall);
  }
}

}  // namespace

void add_building(const Building& building, const Ground& ground, int level, Mesh& mesh) {
  const bool is_house = building.storeys <= house_storeys;
  const bool is_tower = building.storeys >= tower_storeys;
  if (level == levels_of_detail - 1 && is_house) return;

  const Rectangle& footprint = building.footprint;
  const Quad corners = footprint.corners();
  double highest = ground.height(footprint.centre);
  for (const Point corner : corners) highest = std::max(highest, ground.height(corner));
  const double top = highest + building.height;
  const double foundation = 0.05 * building.height / building.storeys;
  const double bottom = ground.lowest_under(corners) - foundation;

  const std::size_t style = building.style;
  const Color wall = is_tower ? tower_colors[style % tower_colors.size()]
                              : wall_colors[style % wall_colors.size()];
  const Color roof = is_house ? tile_colors[style % tile_colors.size()] : flat_roof_color;
  const bool is_shaped = level <= 1;
  const double shoulder = is_shaped && is_tower ? highest + 0.75 * building.height : top;
  add_walls(mesh, footprint, bottom, shoulder, wall);
  if (is_shaped && is_house) return add_gabled_roof(mesh, footprint, top, wall, roof);
  add_flat_roof(mesh, footprint, shoulder, roof);
  if (shoulder < top) {
    const Rectangle crown{footprint.centre, footprint.axis, footprint.half * 0.7};
    add_walls(mesh, crown, shoulder, top, wall);
    add_flat_roof(mesh, crown, top, roof);
  }
}

}  // namespace evoterra::world
