#include <numeric>

#include "evoterra/framework/error.hpp"
#include "evoterra/terrain/erosion.hpp"
#include "evoterra/terrain/height_range.hpp"
#include "evoterra/terrain/raster.hpp"

namespace evoterra::terrain {

double erode(HeightMap& heights, const std::function<void(ErosionState&)>& erosion) {
  if (const auto fault = describe_non_finite(heights)) {
    throw InputError(*fault + "; erosion needs a height in every cell");
  }
  const HeightRange range = HeightRange::of(heights);
  ErosionState state(heights);
  for (double& height : state.height.cells()) height = range.to_share(height);
  erosion(state);

  // The change is scaled back, not the height, so a cell that did not change keeps its bits.
  const auto in_unit = [&](double share) { return 2 * share * range.half_span(); };
  for (std::size_t cell = 0; cell < heights.size(); ++cell) {
    double& height = heights.cells()[cell];
    height += in_unit(state.height.cells()[cell] - range.to_share(height));
  }
  const auto afloat = state.sediment.cells();
  return in_unit(std::accumulate(afloat.begin(), afloat.end(), 0.0) /
                 static_cast<double>(afloat.size()));
}

}  // namespace evoterra::terrain
