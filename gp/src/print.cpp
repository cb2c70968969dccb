#include <fmt/format.h>

#include <cmath>
#include <vector>

#include "evoterra/gp/text.hpp"

namespace evoterra::gp {
namespace {

/// Writes `program` with the notation that `notation_of` gives for each function.
template <class NotationOf>
std::string write(const Program& program, const Primitives& primitives, NotationOf notation_of) {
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

Notation call_notation(const Function& function, std::string_view comma) {
  std::string pattern = function.name + "({}";
  for (int argument = 1; argument < function.arity; ++argument) pattern.append(comma).append("{}");
  return {pattern + ')'};
}

}  // namespace

std::string to_text(const Program& program, const Primitives& primitives) {
  return write(program, primitives,
               [](const Function& function) { return call_notation(function, ","); });
}

std::string to_infix(const Program& program, const Primitives& primitives) {
  return write(program, primitives, [](const Function& function) {
    return function.infix.pattern.empty() ? call_notation(function, ", ") : function.infix;
  });
}

}  // namespace evoterra::gp
