#include "fitting/tape.hpp"

#include <algorithm>

namespace evoterra::gp::detail {

void Tape::begin(const Program& program, const Operations& operations) {
  program_ = &program;
  operations_ = &operations;
  records_.resize(program.size());
  steps_.clear();
}

Tape::Array Tape::evaluate(std::size_t root, std::size_t end) {
  for (std::size_t at = end; at-- > root;) {
    const Node& node = (*program_)[at];
    Record& record = records_[at];
    record.end = at + 1;
    record.varies = node.kind == Node::Kind::constant;
    if (node.kind != Node::Kind::function) {
      record.value = record.varies ? Value{ones, node.value} : Value{node.symbol, 1};
      continue;
    }
    const Operation operation = operations_->of(node);
    if ((operation == Operation::divide || operation == Operation::aq) &&
        (*program_)[at + 1] == Node::constant(1)) {
      records_[at + 1].varies = false;
    }
    for (std::size_t i = 0; i < node.arity; ++i) {
      record.varies = record.varies || records_[record.end].varies;
      record.end = records_[record.end].end;
    }
    record.value = value_of_call(at);
  }
  Value value = records_[root].value;
  return settled(value);
}

Tape::Value Tape::value_of_call(std::size_t at) {
  const Node& node = (*program_)[at];
  const Value a = records_[at + 1].value;
  const Value b = node.arity > 1 ? records_[records_[at + 1].end].value : a;
  switch (operations_->of(node)) {
    case Operation::plus:
      return {combine(a, b)};
    case Operation::minus:
      return {combine(a, {b.array, -b.factor})};
    case Operation::negative:
      return {a.array, -a.factor};
    case Operation::multiply:
      return {multiplied(a.array, b.array), a.factor * b.factor};
    default:
      std::array<Array, max_arity> arguments{ones, ones, ones, ones};
      for (std::size_t i = 0, next = at + 1; i < node.arity; ++i, next = records_[next].end) {
        arguments[i] = settled(records_[next].value);
      }
      return {call(node, arguments)};
  }
}

void Tape::differentiate(std::size_t root, std::size_t end, std::vector<Derivative>& derivatives) {
  records_[root].adjoint = {};
  for (std::size_t at = root; at < end; ++at) {
    const Record& record = records_[at];
    if (!record.varies) continue;
    const Node& node = (*program_)[at];
    if (node.kind == Node::Kind::constant) {
      derivatives.push_back({at, record.adjoint});
      continue;
    }
    const auto [first, second, factor] = record.adjoint;
    const Value adjoint{multiplied(first, second), factor};
    for (std::size_t i = 0, next = at + 1; i < node.arity; ++i, next = records_[next].end) {
      if (records_[next].varies) records_[next].adjoint = adjoint_of(at, i, next, adjoint);
    }
  }
}

/// The chain rule, for the argument number `index` of the node `at`. Where a function has a case
/// for zero, its derivative is taken as 0.
Tape::Column Tape::adjoint_of(std::size_t at, std::size_t index, std::size_t argument,
                              Value adjoint) {
  using enum Operation;
  const Node& node = (*program_)[at];
  const auto [outer, factor] = adjoint;
  const Array result = records_[at].value.array;
  const Array own = records_[argument].value.array;
  const Value& sibling =
      records_[index == 0 && node.arity > 1 ? records_[at + 1].end : at + 1].value;
  switch (operations_->of(node)) {
    case plus:
      return {outer, ones, factor};
    case minus:
      return {outer, ones, index == 0 ? factor : -factor};
    case negative:
      return {outer, ones, -factor};
    case multiply:
      return {outer, sibling.array, factor * sibling.factor};
    case divide:
      if (index == 0) return {call(node, {outer, sibling.array, ones, ones}), ones, factor};
      return {outer, add(loops_.ratio, result, own), -factor};
    case aq:
      if (index == 0) return {call(node, {outer, sibling.array, ones, ones}), ones, factor};
      return {multiplied(outer, result), add(loops_.over_quadratic, own, own), -factor};
    case power:
      if (index == 0)
        return {multiplied(outer, sibling.array), add(loops_.ratio, result, own), factor};
      return {multiplied(outer, result),
              call(operations_->node(log), {sibling.array, ones, ones, ones}), factor};
    case sin:
      return {outer, call(operations_->node(cos), {own, ones, ones, ones}), factor};
    case cos:
      return {outer, call(operations_->node(sin), {own, ones, ones, ones}), -factor};
    case tan:
      return {add(loops_.times_quadratic, outer, result, 1), ones, factor};
    case tanh:
      return {add(loops_.times_quadratic, outer, result, -1), ones, factor};
    case atan:
      return {add(loops_.over_quadratic, outer, own), ones, factor};
    case exp:
      return {outer, result, factor};
    case log:
      return {add(loops_.ratio, outer, own), ones, factor};
    case sqrt:
      return {outer, add(loops_.ratio, result, own), factor / 2};
    case abs:
      return {outer, add(loops_.ratio, result, own), factor};
    case square:
      return {outer, own, 2 * factor};
    default:
      return by_differences(at, index, adjoint);
  }
}

Tape::Column Tape::by_differences(std::size_t at, std::size_t index, Value adjoint) {
  constexpr double step = 0x1p-17;  // Relative; near the cube root of the rounding error.
  const Node& node = (*program_)[at];
  std::array<Array, max_arity> arguments{ones, ones, ones, ones};
  for (std::size_t i = 0, next = at + 1; i < node.arity; ++i, next = records_[next].end) {
    arguments[i] = records_[next].value.array;
  }
  const Array own = arguments[index];
  arguments[index] = combine({own, 1}, {own, step});
  const Array above = call(node, arguments);
  arguments[index] = combine({own, 1}, {own, -step});
  const Array rise = combine({above, 1}, {call(node, arguments), -1});
  return {adjoint.array, add(loops_.ratio, rise, own), adjoint.factor / (2 * step)};
}

Tape::Array Tape::combine(Value a, Value b) {
  return add(loops_.combination, a.array, b.array, a.factor, b.factor);
}

Tape::Array Tape::add(const Step& step) {
  steps_.push_back(step);
  return first_scratch + static_cast<Array>(steps_.size());
}

Tape::Array Tape::add(Loop loop, Array a, Array b, double p, double q) {
  return add({.loop = loop, .arguments = {a, b, ones, ones}, .p = p, .q = q});
}

Tape::Array Tape::call(const Node& function, const std::array<Array, max_arity>& arguments) {
  return add({.function = &operations_->kernel(function), .arguments = arguments});
}

Tape::Array Tape::multiplied(Array a, Array b) {
  if (a == ones) return b;
  return b == ones ? a : add(loops_.product, a, b);
}

Tape::Array Tape::settled(Value& value) {
  if (value.factor != 1) value = {combine(value, {ones, 0})};
  return value.array;
}

void Tape::run(const TiledTable& table, std::span<const Column> columns, std::span<double> shifts,
               std::span<double> sums) {
  using kernels::column_block, kernels::sum_lanes;
  const std::size_t count = (columns.size() + column_block - 1) / column_block * column_block;
  double* scratch = scratch_.reserve<double>((steps_.size() + 1) * tile_stride);
  double* packed = packed_.reserve<double>(count * tile_stride);
  double* lanes = lanes_.reserve<double>(count * count * sum_lanes);
  std::fill_n(scratch, tile_rows, 1.0);
  std::fill_n(packed, tile_rows, 1.0);
  std::fill(packed + columns.size() * tile_stride, packed + count * tile_stride, 0.0);

  for (std::size_t tile = 0; tile < table.tiles(); ++tile) {
    const std::size_t rows = table.rows_in(tile);
    const double* inputs = table.tile(tile);
    const auto cells = [&](Array array) -> const double* {
      if (array < first_scratch) return inputs + array * tile_rows;
      return scratch + (array - first_scratch) * tile_stride;
    };
    double* result = scratch;
    for (const Step& step : steps_) {
      result += tile_stride;
      const auto& [a, b, c, d] = step.arguments;
      if (step.loop != nullptr) {
        step.loop(cells(a), cells(b), step.p, step.q, result, rows);
      } else {
        const std::array arguments{cells(a), cells(b), cells(c), cells(d)};
        (*step.function)(arguments.data(), result, rows);
      }
    }
    for (std::size_t i = 1; i < columns.size(); ++i) {
      const double* first = cells(columns[i].first);
      const double* second = cells(columns[i].second);
      if (tile == 0) shifts[i] = *first * *second;
      loops_.product(first, second, shifts[i], 0, packed + i * tile_stride, rows);
    }
    loops_.add_products(packed, count, tile_stride, rows, tile == 0, lanes);
  }

  static_assert(sum_lanes == 8);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = i; j < columns.size(); ++j) {
      const double* s = lanes + (i * count + j) * sum_lanes;
      sums[i * columns.size() + j] =
          ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
    }
  }
  // The rows that fill the last tile are 0 in every other column.
  sums[0] = static_cast<double>(table.rows());
  shifts[0] = 0;
}

}  // namespace evoterra::gp::detail
