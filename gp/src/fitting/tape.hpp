#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "evoterra/gp/detail/operations.hpp"
#include "fitting/tiled_table.hpp"

namespace evoterra::gp::detail {

/// Records the loops that compute a program's subtrees and, in reverse mode, their derivatives by
/// its constants. It then runs them on a table, and sums the products of the columns asked for.
class Tape {
 public:
  /// A value for each row of a tile: a column of the table or, from `first_scratch` on, of the
  /// tape.
  using Array = std::uint32_t;
  static constexpr Array first_scratch = 1U << 31U;
  static constexpr Array ones = first_scratch;

  /// Multiplications by constants are put off, and most are never done.
  struct Value {
    Array array = ones;
    double factor = 1;
  };

  /// `factor` times the product of two arrays.
  struct Column {
    Array first = ones;
    Array second = ones;
    double factor = 1;
  };

  struct Derivative {
    std::size_t constant;  ///< Its position in the program.
    Column column;
  };

  /// Starts anew, for a program that stays as it is until `run`.
  void begin(const Program& program, const Operations& operations);

  /// Records the subtree from `root` to `end`.
  Array evaluate(std::size_t root, std::size_t end);

  /// Records the derivatives of a subtree that was evaluated. A numerator of 1 is no constant.
  void differentiate(std::size_t root, std::size_t end, std::vector<Derivative>& derivatives);

  Array combine(Value a, Value b);

  /// Writes the upper triangle of the sums of products, row after row. Each column but the first is
  /// taken without its factor and less its value on the first row, which goes to `shifts`; that
  /// keeps the digits of a column that varies little. The first column is all ones.
  void run(const TiledTable& table, std::span<const Column> columns, std::span<double> shifts,
           std::span<double> sums);

 private:
  using Loop = kernels::FittingTable::Loop;

  /// Calls `function`, or else `loop`.
  struct Step {
    const Kernel<double>* function = nullptr;
    Loop loop = nullptr;
    std::array<Array, max_arity> arguments{ones, ones, ones, ones};
    double p = 0, q = 0;
  };

  struct Record {
    Value value;
    Column adjoint;  ///< The derivative of the root by this node.
    std::size_t end = 0;
    bool varies = false;  ///< Whether the subtree has a constant to fit.
  };

  Array add(const Step& step);
  Array add(Loop loop, Array a, Array b, double p = 0, double q = 0);
  Array call(const Node& function, const std::array<Array, max_arity>& arguments);
  Array multiplied(Array a, Array b);
  Array settled(Value& value);

  Value value_of_call(std::size_t at);
  Column adjoint_of(std::size_t at, std::size_t index, std::size_t argument, Value adjoint);
  Column by_differences(std::size_t at, std::size_t index, Value adjoint);

  const Program* program_ = nullptr;
  const Operations* operations_ = nullptr;
  const kernels::FittingTable& loops_ = kernels::fitting_table();
  std::vector<Record> records_;
  std::vector<Step> steps_;
  Buffer scratch_;
  Buffer packed_;
  Buffer lanes_;
};

}  // namespace evoterra::gp::detail
