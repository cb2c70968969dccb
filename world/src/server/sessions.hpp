#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/world/world.hpp"

namespace evoterra::world {

/// A request that is not served, and the HTTP status that says why.
struct Refusal : std::runtime_error {
  Refusal(int code, const std::string& message) : std::runtime_error(message), status(code) {}
  int status;
};

/// HTTP's entity tag: it changes with the world's settings and edits, and with nothing else.
std::string tag_of(const World& world);

/// The server's worlds, by their ids. An unknown id throws a Refusal. So does an `if_match`, the
/// header of that name, which is given and lacks the world's tag.
class Sessions {
 public:
  static constexpr std::size_t most = 64;
  static constexpr const char* main = "main";

  /// The session "main" is written to `save_path`, unless that is empty: at once if there is no
  /// such file, and after each change. What another program has written there is never replaced.
  Sessions(const World& first, std::string save_path);

  std::vector<std::string> ids() const;
  World get(const std::string& id) const;
  std::string add(const World& world);
  void remove(const std::string& id, std::string_view if_match);

  /// Returns the new world. Changes come one after another, so none is lost. If one throws, the
  /// world stays as it was.
  World change(const std::string& id, std::string_view if_match,
               const std::function<World(const World&)>& how);

 private:
  void save(const World& world);

  std::string save_path_;
  std::optional<std::string> saved_;  ///< What that file held when it was last seen.
  std::mutex change_mutex_;           ///< Readers do not wait for it.
  mutable std::mutex mutex_;
  std::map<std::string, World> worlds_;
  std::size_t added_ = 0;
};

}  // namespace evoterra::world
