#include "symbolic_regression/prediction/notations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/latex_text.hpp"

namespace evoterra::fitness {
namespace {

using Notations = std::map<std::string_view, gp::Notation>;

struct Spelling {
  gp::Notation latex, sympy, python;
};

/// Without the cases for zero.
const std::map<std::string_view, Spelling>& built_in_spellings() {
  using enum gp::Precedence;
  const gp::Notation plus{"#1 + #2", sum, {sum, product}};
  const gp::Notation minus{"#1 - #2", sum, {sum, product}};
  const gp::Notation times{"#1 * #2", product, {product, sign}};
  const gp::Notation negative{"-#1", sign, {power}};
  const gp::Notation mix{"#1 + #3 * (#2 - #1)", sum, {product, sum, product}};
  static const std::map<std::string_view, Spelling> spellings{
      {"plus", {{"#1 + #2", sum}, plus, plus}},
      {"minus", {minus, minus, minus}},
      {"multiply", {{R"(#1 \cdot #2)", product, {product, product}}, times, times}},
      {"negative", {negative, negative, negative}},
      {"sin", {{R"(\sin\left(#1\right))", power}, {"sin(#1)"}, {"np.sin(#1)"}}},
      {"cos", {{R"(\cos\left(#1\right))", power}, {"cos(#1)"}, {"np.cos(#1)"}}},
      {"tan", {{R"(\tan\left(#1\right))", power}, {"tan(#1)"}, {"np.tan(#1)"}}},
      {"atan", {{R"(\arctan\left(#1\right))", power}, {"atan(#1)"}, {"np.arctan(#1)"}}},
      {"tanh", {{R"(\tanh\left(#1\right))", power}, {"tanh(#1)"}, {"np.tanh(#1)"}}},
      {"exp", {{R"(\exp\left(#1\right))", power}, {"exp(#1)"}, {"np.exp(#1)"}}},
      {"myLog", {{R"(\ln\left|#1\right|)", power}, {"log(Abs(#1))"}, {"np.log(np.abs(#1))"}}},
      {"mySqrt",
       {{R"(\sqrt{\left|#1\right|})", power}, {"sqrt(Abs(#1))"}, {"np.sqrt(np.abs(#1))"}}},
      {"myPower",
       {{R"(\left|#1\right|^{#2})", power},
        {"Abs(#1)**#2", power, {sum, atom}},
        {"np.abs(#1) ** #2", power, {sum, atom}}}},
      {"myDivide",
       {{R"(\frac{#1}{#2})", power}, {"#1 / #2", product, {product, sign}}, {"np.divide(#1, #2)"}}},
      {"square", {{"#1^{2}", power, {atom}}, {"#1**2", power, {atom}}, {"np.square(#1)"}}},
      {"aq",
       {{R"(\frac{#1}{\sqrt{1 + #2^{2}}})", power, {sum, atom}},
        {"#1 / sqrt(1 + #2**2)", product, {product, atom}},
        {"#1 / np.sqrt(1 + np.square(#2))", product, {product, sum}}}},
      {"abs", {{R"(\left|#1\right|)"}, {"Abs(#1)"}, {"np.abs(#1)"}}},
      {"min", {{R"(\min\left(#1, #2\right))", power}, {"Min(#1, #2)"}, {"np.minimum(#1, #2)"}}},
      {"max", {{R"(\max\left(#1, #2\right))", power}, {"Max(#1, #2)"}, {"np.maximum(#1, #2)"}}},
      {"smoothstep",
       {{R"(\mathrm{smoothstep}\left(#1\right))", power},
        {"Min(1, Max(0, #1))**2 * (3 - 2 * Min(1, Max(0, #1)))", product},
        {"smoothstep(#1)"}}},
      {"mix", {{R"(\mathrm{mix}\left(#1, #2, #3\right))", power}, mix, mix}},
  };
  return spellings;
}

/// sign(Abs(a)) is 0 at 0 and else 1, and 0**0 is 1. Piecewise would be plainer, but SymPy fails
/// on a Piecewise within the condition of another.
const Notations& guarded_in_sympy() {
  using enum gp::Precedence;
  static const Notations notations{
      {"myDivide", {"#1 / #2**sign(Abs(#2))", product, {product, atom}}},
      {"myLog", {"log(Abs(#1)**sign(Abs(#1)))"}},
      {"myPower", {"Abs(#1)**(#2 * sign(#2)**(1 - sign(Abs(#1))))", power, {sum, product}}}};
  return notations;
}

std::string numbered_arguments(int arity) {
  std::string list = "#1";
  for (int place = 2; place <= arity; ++place) list += fmt::format(", #{}", place);
  return list;
}

gp::Notation notation_of_call(const gp::Function& function, FormulaFormat format) {
  const std::string arguments = numbered_arguments(function.arity);
  if (format != FormulaFormat::latex) return {function.name + '(' + arguments + ')'};
  return {
      fmt::format(R"(\textrm{{{}}}\left({}\right))", detail::latex_text(function.name), arguments),
      gp::Precedence::power};
}

gp::Notation numbered(gp::Notation notation) {
  char place = '1';
  for (std::size_t at = 0; (at = notation.pattern.find("{}", at)) != std::string::npos;) {
    notation.pattern.replace(at, 2, {'#', place++});
  }
  return notation;
}

bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && word.find(' ') == word.npos &&
         words.find(fmt::format(" {} ", word)) != words.npos;
}

std::string latex_variable(std::string column) {
  constexpr std::string_view greek =
      " alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau "
      "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega ";
  const std::size_t digits = column.find_last_not_of("0123456789") + 1;
  const std::string stem = column.substr(0, digits);
  const bool is_letter = stem.size() == 1 && std::isalpha(static_cast<unsigned char>(stem[0])) != 0;
  if (is_letter || is_among(stem, greek)) {
    return (is_letter ? "" : "\\") + stem +
           (digits < column.size() ? "_{" + column.substr(digits) + '}' : "");
  }
  const auto is_control = [](unsigned char byte) { return byte < ' ' || byte == 127; };
  std::ranges::replace_if(column, is_control, ' ');
  return "\\textrm{" + detail::latex_text(column) + '}';
}

std::string python_variable(const std::string& name, std::size_t place) {
  constexpr std::string_view taken =
      " False None True and as assert async await break class continue def del elif else except "
      "finally for from global if import in is lambda nonlocal not or pass raise return try while "
      "with yield __debug__ data np len next iter myDivide myLog myPower smoothstep ";
  const auto is_plain = [](unsigned char byte) {
    return byte < 0x80 && (std::isalnum(byte) != 0 || byte == '_');
  };
  const bool is_usable = !name.empty() && std::ranges::all_of(name, is_plain) &&
                         std::isdigit(static_cast<unsigned char>(name[0])) == 0 &&
                         !is_among(name, taken) && !name.starts_with("step_") &&
                         !name.starts_with("input_");
  return is_usable ? name : fmt::format("input_{}", place + 1);
}

}  // namespace

std::optional<gp::Notation> notation_in(FormulaFormat format, const gp::Function& function,
                                        bool is_built_in, bool guarded) {
  guarded = guarded && guarded_in_sympy().contains(function.name);
  if (guarded && format == FormulaFormat::sympy) return guarded_in_sympy().at(function.name);
  if (guarded) return notation_of_call(function, format);
  if (format == FormulaFormat::text) {
    return function.infix.pattern.empty() ? notation_of_call(function, format)
                                          : numbered(function.infix);
  }
  const auto found = built_in_spellings().find(function.name);
  if (!is_built_in || found == built_in_spellings().end()) {
    if (format == FormulaFormat::latex) return notation_of_call(function, format);
    return std::nullopt;
  }
  const Spelling& spelling = found->second;
  if (format == FormulaFormat::latex) return spelling.latex;
  return format == FormulaFormat::sympy ? spelling.sympy : spelling.python;
}

std::string_view python_definition(std::string_view function) {
  static const std::map<std::string_view, std::string_view> definitions{
      {"myDivide", "def myDivide(a, b):\n    return np.where(b == 0, a, np.divide(a, b))\n"},
      {"myLog", "def myLog(a):\n    return np.where(a == 0, a, np.log(np.abs(a)))\n"},
      {"myPower",
       "def myPower(a, b):\n    return np.where((a == 0) & (b != 0), 0, np.abs(a) ** b)\n"},
      {"smoothstep",
       "def smoothstep(a):\n    t = np.clip(a, 0, 1)\n    return t * t * (3 - 2 * t)\n"}};
  const auto found = definitions.find(function);
  return found == definitions.end() ? "" : found->second;
}

Expression written_number(double value, const FormulaStyle& style) {
  constexpr int digits_in_latex = 6;
  const bool is_latex = style.format == FormulaFormat::latex;
  std::string text = style.digits || is_latex
                         ? fmt::format("{:.{}g}", value, style.digits.value_or(digits_in_latex))
                         : fmt::format("{}", value);
  const std::size_t exponent = text.find('e');
  if (is_latex && exponent != std::string::npos) {
    return {fmt::format(R"({} \cdot 10^{{{}}})", text.substr(0, exponent),
                        std::stoi(text.substr(exponent + 1))),
            gp::Precedence::product};
  }
  // Both would compute a power of whole numbers exactly, however large.
  const bool is_code =
      style.format == FormulaFormat::sympy || style.format == FormulaFormat::python;
  if (is_code && text.find_first_of(".e") == std::string::npos) text += ".0";
  return {text, text.starts_with('-') ? gp::Precedence::sign : gp::Precedence::atom};
}

std::string written_input(const StoredColumn& input, std::size_t place, FormulaFormat format) {
  if (format == FormulaFormat::text) return input.name;
  if (format == FormulaFormat::latex) return latex_variable(input.column);
  if (format == FormulaFormat::python) return python_variable(input.name, place);
  // A bare E, I or gamma would be SymPy's own.
  return "Symbol(" + detail::json_string(input.column) + ')';
}

}  // namespace evoterra::fitness
