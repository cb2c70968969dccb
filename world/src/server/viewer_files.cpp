#include <array>

#include "embedded.hpp"
#include "server/api.hpp"

namespace evoterra::world {

Response viewer_file(std::string_view path) {
  struct File {
    std::string_view path, type, text;
  };
  constexpr std::string_view script = "text/javascript";
  const auto files = std::to_array<File>({
      {"/", "text/html", viewer::index_html},
      {"/viewer/viewer.css", "text/css", viewer::viewer_css},
      {"/viewer/viewer.js", script, viewer::viewer_js},
      {"/viewer/api.js", script, viewer::api_js},
      {"/viewer/camera.js", script, viewer::camera_js},
      {"/viewer/chunks.js", script, viewer::chunks_js},
      {"/viewer/panel.js", script, viewer::panel_js},
      {"/viewer/renderer.js", script, viewer::renderer_js},
      {"/viewer/shaders.js", script, viewer::shaders_js},
  });
  for (const File& file : files) {
    if (file.path != path) continue;
    return {200, std::string(file.text), std::string(file.type) + "; charset=utf-8"};
  }
  return error_response(404, "no such route; the viewer is at /, and the worlds at /api/worlds");
}

}  // namespace evoterra::world
