#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "evoterra/gp/detail/formula.hpp"
#include "evoterra/gp/detail/parametric.hpp"
#include "evoterra/gp/text.hpp"

namespace evoterra::gp {
namespace {

/// Writes `program` with the notation that `notation_of` gives for each function.
template <class NotationOf>
std::string write(const Program& program, const Primitives& primitives, std::string_view comma,
                  NotationOf notation_of) {
  struct Call {
    const Notation* notation;
    std::string_view rest;  // Of the pattern.
    bool bracketed;
    int arguments_done = 0;
  };
  std::vector<Notation> notations;
  notations.reserve(primitives.functions.size());
  for (const Function& function : primitives.functions) notations.push_back(notation_of(function));

  std::string text;
  std::vector<Call> open;
  for (const Node& node : program) {
    const Precedence needed =
        open.empty() ? Precedence::sum
                     : open.back().notation->arguments.at(open.back().arguments_done++);
    if (node.kind == Node::Kind::function) {
      const Notation& notation = notations.at(node.symbol);
      open.push_back({&notation, notation.pattern, notation.precedence < needed});
      if (open.back().bracketed) text += '(';
      if (const detail::Parametric* function = detail::parametric_of(node, primitives)) {
        // The first place in its pattern is for the parameters.
        const std::size_t place = notation.pattern.find("{}");
        text.append(notation.pattern, 0, place).append(function->text(node.value, comma));
        open.back().rest.remove_prefix(place + 2);
      }
    } else if (node.kind == Node::Kind::input) {
      const Input& input = primitives.inputs.at(node.symbol);
      text += input.text.empty() ? input.name : input.text;
    } else {
      const bool bracketed = std::signbit(node.value) && Precedence::sign < needed;
      text += bracketed ? fmt::format("({})", node.value) : fmt::format("{}", node.value);
    }

    // Go on to the next place for an argument, and close the calls that have none left.
    for (; !open.empty(); open.pop_back()) {
      Call& call = open.back();
      const std::size_t place = call.rest.find("{}");
      text += call.rest.substr(0, place);
      if (place != std::string_view::npos) {
        call.rest.remove_prefix(place + 2);
        break;
      }
      if (call.bracketed) text += ')';
    }
  }
  return text;
}

/// Whether the function at `root` takes its case for zero on any cell.
bool is_guarded(const Program& program, std::size_t root, const Function& function,
                const detail::ValuesOf& values_of) {
  const auto argument = [&](int index) {
    std::span<const Node> nodes = subtree(program, root + 1);
    if (index == 1) nodes = subtree(program, root + 1 + nodes.size());
    return values_of(Program(nodes.begin(), nodes.end()));
  };
  const bool is_binary = function.arity == 2;
  if (function.name == "myLog") return std::ranges::count(argument(0), 0.0) > 0;
  if (function.name == "myDivide" && is_binary) return std::ranges::count(argument(1), 0.0) > 0;
  if (function.name != "myPower" || !is_binary) return false;
  const std::vector<double> bases = argument(0);
  if (std::ranges::count(bases, 0.0) == 0) return false;
  // For exponents of 0 and above, the plain power of 0 has the guard's value.
  return !std::ranges::equal(
      bases, argument(1), [](double base, double exponent) { return base != 0 || exponent >= 0; });
}

Notation call_notation(const Function& function, std::string_view comma) {
  std::string pattern = function.name + "({}";
  const int places = function.arity + (function.parametric ? 1 : 0);
  for (int place = 1; place < places; ++place) pattern.append(comma).append("{}");
  return {pattern + ')'};
}

}  // namespace

std::string to_text(const Program& program, const Primitives& primitives) {
  return write(program, primitives, ",",
               [](const Function& function) { return call_notation(function, ","); });
}

std::string to_infix(const Program& program, const Primitives& primitives) {
  return write(program, primitives, ", ", [](const Function& function) {
    return function.infix.pattern.empty() ? call_notation(function, ", ") : function.infix;
  });
}

std::vector<std::size_t> detail::guarded_nodes(const Program& program, const Primitives& primitives,
                                               const ValuesOf& values_of) {
  std::vector<std::size_t> positions;
  for (std::size_t at = 0; at < program.size(); ++at) {
    const Node& node = program[at];
    if (node.kind == Node::Kind::function &&
        is_guarded(program, at, primitives.functions.at(node.symbol), values_of)) {
      positions.push_back(at);
    }
  }
  return positions;
}

std::string detail::exact_formula(const Program& program, const Primitives& primitives,
                                  const ValuesOf& values_of) {
  // Each function gets a twin that is written as a call, and the guarded nodes refer to that.
  Primitives with_calls = primitives;
  for (const Function& function : primitives.functions) {
    with_calls.functions.push_back({.name = function.name, .arity = function.arity});
  }
  Program written = program;
  for (const std::size_t at : guarded_nodes(program, primitives, values_of)) {
    written[at] = with_calls.function_node(primitives.functions.size() + program[at].symbol);
  }
  return to_infix(written, with_calls);
}

}  // namespace evoterra::gp
