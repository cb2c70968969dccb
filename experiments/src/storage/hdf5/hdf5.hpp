// A thin layer on HDF5's C interface. Every failure throws std::runtime_error with its cause.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace evoterra::detail::hdf5 {

[[noreturn]] void fail();

/// Passes on the result of a call that has not failed.
template <class T>
T checked(T result) {
  if (result < 0) fail();
  return result;
}

/// Owns a file, a group, a dataset, a type or any other of HDF5's objects.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  operator hid_t() const { return id_; }

  /// Closing writes what is cached, so a writer must learn whether it failed.
  void close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// Neither takes a lock, which network file systems may refuse.
Handle create_file(const std::filesystem::path& path);
Handle open_file(const std::filesystem::path& path);

/// The bytes of a file that are HDF5's own. More may follow them.
std::uint64_t used_size(hid_t file);

Handle create_group(hid_t parent, const std::string& name);
bool has_child(hid_t parent, const std::string& name);
std::vector<std::string> children(hid_t group);

/// Variable-length UTF-8.
Handle text_type();

/// How to create a dataset that is compressed in chunks of this shape.
Handle compressed(std::span<const hsize_t> chunk);

std::vector<hsize_t> dimensions(hid_t dataset);

/// The shape of some rows in memory, and their place in a dataset of one dimension.
Handle space_of(hsize_t rows);
Handle stretch_of(hid_t dataset, hsize_t first, hsize_t rows);

/// A whole dataset of one dimension.
void write_integers(hid_t parent, const std::string& name, std::span<const std::uint64_t> values);
std::vector<std::uint64_t> read_integers(hid_t parent, const std::string& name, std::size_t most);

void set_text(hid_t object, const std::string& name, const std::string& value);
void set_integer(hid_t object, const std::string& name, std::int64_t value);
void set_number(hid_t object, const std::string& name, double value);

bool has_attribute(hid_t object, const std::string& name);
bool is_text(hid_t object, const std::string& name);
std::vector<std::string> attributes(hid_t object);
std::string text(hid_t object, const std::string& name);
std::int64_t integer(hid_t object, const std::string& name);
double number(hid_t object, const std::string& name);

}  // namespace evoterra::detail::hdf5
