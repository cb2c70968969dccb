#pragma once

#include <functional>
#include <string>
#include <vector>

#include "evoterra/world/world.hpp"

namespace evoterra::world::detail {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 8080;  ///< 0 for any that is free.

  /// The names, besides those of the loopback address, by which clients may call the server.
  std::vector<std::string> allowed_hosts;

  /// Where the session "main" is saved after each change; empty for nowhere.
  std::string save_path;
};

/// Serves `world` as the session "main" until the process ends. docs/world-server.md has the
/// routes.
void serve(const World& world, const ServerOptions& options,
           const std::function<void(const std::string& url)>& on_listening);

}  // namespace evoterra::world::detail
