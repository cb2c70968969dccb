#include "evoterra/nn/text.hpp"

#include <unistd.h>

#include <bit>
#include <cmath>
#include <random>

#include "support/catch.hpp"

using namespace evoterra::nn;

TEST_CASE("the text form is the documented one") {
  const Network network{{2, 1}, {0.5, -2, 0.25}, 0.3, {{1, 2}, {3, 4}}, {{5}, {6}}, {{"a.b", {7}}}};
  const std::string expected =
      "network 1 layers 2 1 weights 0.5 -2 0.25 reset_below 0.3 input_mean 1 2 input_scale 3 4 "
      "output_mean 5 output_scale 6 a.b 7 end";
  CHECK(text(network) == expected);
  CHECK(parse(expected) == network);
}

TEST_CASE("any finite weights come back bit for bit") {
  std::mt19937_64 bits(1);
  Network network{{99, 20}, {-0.0, 5e-324}};
  while (network.weights.size() < 2000) {
    const auto weight = std::bit_cast<double>(bits());
    if (std::isfinite(weight)) network.weights.push_back(weight);
  }
  const Network back = parse(text(network));
  CHECK(back == network);
  CHECK(std::signbit(back.weights[0]));
}

TEST_CASE("a text as people save it reads as a clean one") {
  CHECK(parse("\xEF\xBB\xBF# by hand\r\nnetwork 1\r\n\tweights +5E-1, -2.  # two\r.25\r\n\r\n"
              "layers 2 1\r\nend\r\n# done") == Network{{2, 1}, {0.5, -2, 0.25}});
}

TEST_CASE("a faulty text is refused with its cause") {
  const std::string start = "network 1 layers 2 1 weights 1 2 ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "must start with"},
      {"\xFF\xFEn", "UTF-16"},
      {"network 2 end", "version \"2\""},
      {"network 1 end", "two or more sizes"},
      {"network 1 3 end", "\"3\""},
      {"network 1 layers 2.5 1 end", "whole numbers"},
      {"network 1 layers 1e5 1e5 end", "may have 1000000 weights"},
      {start + "end", "2-1 has 3 weights, not 2"},
      {start + '\0', "zero byte"},
      {start + "3", "stops before"},
      {start + "3 end 4", "goes on after"},
      {start + "nan end", "weights must be finite"},
      {start + "1e999 end", "\"1e999\""},
      {start + "3 reset_bellow 1 end", "\"reset_bellow\""},
      {start + "3 reset_below end", "one number"},
      {start + "3 reset_below -1 end", "at least 0"},
      {start + "3 weights 1 end", "weights twice"},
      {start + "3 input_mean 1 2 end", "needs 2 numbers"},
      {start + "3 input_mean 1 2 input_scale 1 0 end", "must not hold a 0"}};
  for (const auto& faulty : cases) {
    CHECK_THROWS_WITH(parse(faulty.first), says(faulty.second));
  }
}

TEST_CASE("a network is saved to a file and loaded again") {
  const auto file = std::filesystem::temp_directory_path() / ("network" + std::to_string(getpid()));
  const Network network{{1, 1}, {0.1, 1.0 / 3}};
  save(network, file);
  CHECK_THROWS_AS(save({{1, 1}, {1}}, file), std::invalid_argument);
  CHECK(load(file) == network);
  std::filesystem::remove(file);
  CHECK_THROWS_AS(load(file), std::invalid_argument);
  CHECK_THROWS_AS(save(network, file / "none"), std::runtime_error);
}
