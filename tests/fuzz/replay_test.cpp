#include <filesystem>

#include "fuzz/harness.hpp"
#include "support/catch.hpp"

namespace {

/// Calls `check` with each target and each of its inputs in the folder `verdict`.
template <class Check>
void for_each_input(const std::string& verdict, const Check& check) {
  for (const auto& [name, target] : fuzz::targets()) {
    const auto folder = std::filesystem::path("tests/fuzz/inputs") / name / verdict;
    if (verdict == "refused" && !std::filesystem::exists(folder)) continue;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      INFO(file.path().string());
      check(target, fuzz::contents_of(file.path()));
    }
  }
}

}  // namespace

TEST_CASE("every parser reads its good inputs, and keeps its promises on them") {
  for_each_input("read",
                 [](fuzz::Target* target, const std::string& bytes) { CHECK(target(bytes)); });
}

TEST_CASE("every parser refuses its bad inputs in the documented way") {
  for_each_input("refused", [](fuzz::Target* target, const std::string& bytes) {
    CHECK_FALSE(target(bytes));
  });
}

TEST_CASE("every parser keeps its promises on a good input that is cut short") {
  for_each_input("read", [](fuzz::Target* target, std::string_view bytes) {
    for (std::size_t size = 0; size < bytes.size(); size += 1 + bytes.size() / 7) {
      CAPTURE(size);
      CHECK_NOTHROW(target(bytes.substr(0, size)));
    }
  });
}

TEST_CASE("an ASCII grid that is cut anywhere before its last number is refused") {
  const std::string grid = "ncols 2\nnrows 2\ncellsize 10\n1.5 -2\n30 4.25";
  const std::size_t last_number = grid.rfind(' ') + 1;
  for (std::size_t size = 0; size <= grid.size(); ++size) {
    CAPTURE(size);
    CHECK(fuzz::ascii_grid(grid.substr(0, size)) == (size > last_number));
  }
}
