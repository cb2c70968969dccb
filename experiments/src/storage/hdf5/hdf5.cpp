#include "storage/hdf5/hdf5.hpp"

#include <cerrno>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "evoterra/io/detail/stale_file.hpp"

namespace evoterra::detail::hdf5 {
namespace {

// Our files never change, so they need no locks, which many cluster file systems refuse.
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
void disable_locking(hid_t access) { checked(H5Pset_file_locking(access, false, true)); }
#else
// Earlier versions have only this variable. It is set at the start, before there are threads.
[[maybe_unused]] const int locking_disabled = setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
void disable_locking(hid_t /*access*/) {}
#endif

Handle file_access() {
  // HDF5's exit handler crashes on a file that a full disk kept from closing.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
  disable_locking(access);

  // Texts pass through the metadata cache, which would grow with the number of runs.
  H5AC_cache_config_t cache{.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  checked(H5Pget_mdc_config(access, &cache));
  cache.min_size = cache.initial_size = cache.max_size = std::size_t{512} << 10U;
  checked(H5Pset_mdc_config(access, &cache));
  return access;
}

/// Without times, equal results are equal objects.
Handle timeless(hid_t property_class) {
  Handle creation(H5Pcreate(property_class));
  checked(H5Pset_obj_track_times(creation, false));
  return creation;
}

void write_attribute(hid_t object, const std::string& name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR));
  const Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, value));
}

template <class T>
T read_attribute(hid_t object, const std::string& name, hid_t type) {
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) {
    throw std::runtime_error("the attribute " + name + " is not one value");
  }
  T value{};
  checked(H5Aread(attribute, type, &value));
  return value;
}

template <class Info>
herr_t collect_name(hid_t /*parent*/, const char* name, const Info* /*info*/, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

}  // namespace

void fail() {
  std::string cause = "HDF5 gives no reason";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* found) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(found) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);

  if (cause.find("errno = " + std::to_string(ESTALE) + ',') != std::string::npos) {
    throw StaleFile("a results file");
  }

  // The system's own words stand in the middle of many lines of detail.
  constexpr std::string_view opening = "error message = '";
  if (const std::size_t at = cause.find(opening); at != std::string::npos) {
    cause.erase(0, at + opening.size());
    cause.resize(std::min(cause.size(), cause.find('\'')));
  }
  throw std::runtime_error(cause);
}

Handle create_file(const std::filesystem::path& path) {
  const Handle access = file_access();
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, timeless(H5P_FILE_CREATE), access));
}

Handle open_file(const std::filesystem::path& path) {
  const Handle access = file_access();
  return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

std::uint64_t used_size(hid_t file) {
  haddr_t end = 0;
  checked(H5Fget_eoa(file, &end));
  return end;
}

Handle create_group(hid_t parent, const std::string& name) {
  return Handle(
      H5Gcreate2(parent, name.c_str(), H5P_DEFAULT, timeless(H5P_GROUP_CREATE), H5P_DEFAULT));
}

bool has_child(hid_t parent, const std::string& name) {
  return checked(H5Lexists(parent, name.c_str(), H5P_DEFAULT)) > 0;
}

std::vector<std::string> children(hid_t group) {
  std::vector<std::string> names;
  checked(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect_name, &names));
  return names;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Handle compressed(std::span<const hsize_t> chunk) {
  Handle creation = timeless(H5P_DATASET_CREATE);
  checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
  checked(H5Pset_shuffle(creation));
  checked(H5Pset_deflate(creation, 1));
  return creation;
}

std::vector<hsize_t> dimensions(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> shape(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

Handle space_of(hsize_t rows) { return Handle(H5Screate_simple(1, &rows, nullptr)); }

Handle stretch_of(hid_t dataset, hsize_t first, hsize_t rows) {
  Handle space(H5Dget_space(dataset));
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &rows, nullptr));
  return space;
}

void write_integers(hid_t parent, const std::string& name, std::span<const std::uint64_t> values) {
  Handle array(H5Dcreate2(parent, name.c_str(), H5T_NATIVE_UINT64, space_of(values.size()),
                          H5P_DEFAULT, timeless(H5P_DATASET_CREATE), H5P_DEFAULT));
  checked(H5Dwrite(array, H5T_NATIVE_UINT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  array.close();
}

std::vector<std::uint64_t> read_integers(hid_t parent, const std::string& name, std::size_t most) {
  const Handle array(H5Dopen2(parent, name.c_str(), H5P_DEFAULT));
  const std::vector<hsize_t> shape = dimensions(array);
  if (shape.size() != 1 || shape[0] > most)
    throw std::runtime_error("/" + name + " has another shape");
  std::vector<std::uint64_t> values(shape[0]);
  checked(H5Dread(array, H5T_NATIVE_UINT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  return values;
}

void set_text(hid_t object, const std::string& name, const std::string& value) {
  const char* letters = value.c_str();
  write_attribute(object, name, text_type(), &letters);
}

void set_integer(hid_t object, const std::string& name, std::int64_t value) {
  write_attribute(object, name, H5T_NATIVE_INT64, &value);
}

void set_number(hid_t object, const std::string& name, double value) {
  write_attribute(object, name, H5T_NATIVE_DOUBLE, &value);
}

bool has_attribute(hid_t object, const std::string& name) {
  return checked(H5Aexists(object, name.c_str())) > 0;
}

bool is_text(hid_t object, const std::string& name) {
  const Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT));
  return H5Tget_class(Handle(H5Aget_type(attribute))) == H5T_STRING;
}

std::vector<std::string> attributes(hid_t object) {
  std::vector<std::string> names;
  checked(H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect_name, &names));
  return names;
}

std::string text(hid_t object, const std::string& name) {
  char* letters = read_attribute<char*>(object, name, text_type());
  std::string value = letters == nullptr ? "" : letters;
  H5free_memory(letters);
  return value;
}

std::int64_t integer(hid_t object, const std::string& name) {
  return read_attribute<std::int64_t>(object, name, H5T_NATIVE_INT64);
}

double number(hid_t object, const std::string& name) {
  return read_attribute<double>(object, name, H5T_NATIVE_DOUBLE);
}

}  // namespace evoterra::detail::hdf5
