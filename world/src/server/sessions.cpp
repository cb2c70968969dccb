#include "server/sessions.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "evoterra/terrain/detail/whole_file.hpp"

namespace evoterra::world {
namespace {

std::optional<std::string> bytes_in_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

}  // namespace

Sessions::Sessions(const World& first, std::string save_path)
    : save_path_(std::move(save_path)), worlds_{{main, first}} {
  if (save_path_.empty()) return;
  terrain::check_writable(save_path_);
  saved_ = bytes_in_file(save_path_);
  if (!saved_) save(first);
}

void Sessions::save(const World& world) {
  if (save_path_.empty()) return;
  if (const auto found = bytes_in_file(save_path_); found && found != saved_) {
    throw Refusal(409,
                  "the change was not made: something else has changed the --save file, and that "
                  "would be lost; start the server again, or move the file away");
  }
  std::string text = world.text();
  try {
    terrain::write_whole_file(save_path_, [&](std::ostream& stream) { stream << text; });
  } catch (const std::runtime_error& error) {
    throw Refusal(500, fmt::format("the change was not saved, and so not made: {}", error.what()));
  }
  saved_ = std::move(text);
}

std::vector<std::string> Sessions::ids() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> all;
  all.reserve(worlds_.size());
  for (const auto& entry : worlds_) all.push_back(entry.first);
  return all;
}

World Sessions::get(const std::string& id) const {
  const std::scoped_lock lock(mutex_);
  const auto found = worlds_.find(id);
  if (found == worlds_.end()) {
    throw Refusal(404, fmt::format("there is no world \"{}\"; GET /api/worlds lists them", id));
  }
  return found->second;
}

std::string Sessions::add(const World& world) {
  const std::scoped_lock lock(mutex_);
  if (worlds_.size() >= most) {
    throw Refusal(429, fmt::format("the server holds at most {} worlds; DELETE one first", most));
  }
  return worlds_.emplace(std::to_string(++added_), world).first->first;
}

void Sessions::remove(const std::string& id) {
  if (id == main) throw Refusal(409, "the world \"main\" cannot be deleted, but PUT replaces it");
  const std::scoped_lock one_change(change_mutex_);
  get(id);
  const std::scoped_lock lock(mutex_);
  worlds_.erase(id);
}

void Sessions::change(const std::string& id, const std::function<World(const World&)>& how) {
  const std::scoped_lock one_change(change_mutex_);
  const World changed = how(get(id));
  if (id == main) save(changed);
  const std::scoped_lock lock(mutex_);
  worlds_.at(id) = changed;
}

}  // namespace evoterra::world
