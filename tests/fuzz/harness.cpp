#include "fuzz/harness.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include "evoterra/io/detail/json_text.hpp"
#include "support/scratch_folder.hpp"

namespace fuzz {
namespace {

std::size_t replacements_in(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find("\uFFFD", at)) != text.npos; ++at) ++count;
  return count;
}

}  // namespace

const std::map<std::string, Target*>& targets() {
  static const std::map<std::string, Target*> all{{"answer", answer},
                                                  {"ascii_grid", ascii_grid},
                                                  {"aux_file", aux_file},
                                                  {"checkpoint", checkpoint},
                                                  {"checkpoint_group", checkpoint_group},
                                                  {"chunk", chunk},
                                                  {"csv", csv},
                                                  {"erosion_network", erosion_network},
                                                  {"experiment", experiment},
                                                  {"genome_row", genome_row},
                                                  {"mixed", mixed},
                                                  {"models", models},
                                                  {"mountain_layout", mountain_layout},
                                                  {"mountain_tables", mountain_tables},
                                                  {"network", network},
                                                  {"npy", npy},
                                                  {"parts", parts},
                                                  {"permutation", permutation},
                                                  {"program", program},
                                                  {"projection", projection},
                                                  {"raw", raw},
                                                  {"reference", reference},
                                                  {"world", world}};
  return all;
}

void require(bool holds, std::string_view claim) {
  if (!holds) throw std::logic_error("it is not true that " + std::string(claim));
}

void require_printable(std::string_view message) {
  const auto is_control = [](unsigned char byte) {
    return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F;
  };
  const std::string quoted = evoterra::detail::json_string(message);
  // That puts U+FFFD in place of whatever is not UTF-8.
  const bool is_utf8 = replacements_in(quoted) == replacements_in(message);
  require(!message.empty() && is_utf8 && std::none_of(message.begin(), message.end(), is_control),
          "this message is printable: " + quoted);
}

bool same_numbers(std::span<const double> first, std::span<const double> second) {
  const auto same = [](double one, double other) {
    return std::isnan(one) ? std::isnan(other)
                           : one == other && std::signbit(one) == std::signbit(other);
  };
  return std::equal(first.begin(), first.end(), second.begin(), second.end(), same);
}

const std::filesystem::path& scratch_folder() {
  static const ScratchFolder folder;
  return folder.path;
}

std::filesystem::path scratch_file(const std::string& name, std::string_view bytes) {
  std::filesystem::path path = scratch_folder() / name;
  std::filesystem::create_directories(path.parent_path());
  std::ofstream file(path, std::ios::binary);
  require(!(file << bytes).flush().fail(), "a temporary file can be written");
  return path;
}

std::string contents_of(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  require(file.is_open(), path.string() + " can be read");
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

}  // namespace fuzz

/// libFuzzer's entry point. An exception that leaves it is a find.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const char* const name = std::getenv("EVOTERRA_FUZZ_TARGET");
  fuzz::require(name != nullptr, "EVOTERRA_FUZZ_TARGET names a target");
  fuzz::targets().at(name)({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
