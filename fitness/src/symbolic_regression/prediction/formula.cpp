#include "symbolic_regression/prediction/formula.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "evoterra/io/detail/json_text.hpp"
#include "evoterra/io/detail/latex_text.hpp"
#include "evoterra/io/detail/spelling.hpp"
#include "evoterra/io/error.hpp"
#include "symbolic_regression/prediction/notations.hpp"

namespace evoterra::fitness {
namespace {

/// SymPy's cases for zero repeat their arguments, which doubles the length at each level.
constexpr std::size_t max_sympy_bytes = 1'000'000;
/// A longer expression gets a variable, which also keeps within Python's limit on nesting.
constexpr std::size_t max_python_expression = 48;

class FormulaWriter {
  using Format = FormulaFormat;

 public:
  FormulaWriter(const ModelToWrite& source, const FormulaStyle& style)
      : source_(source), style_(style) {}

  std::string write() {
    const std::string model = scaled().text;
    if (style_.format == Format::python) return python_module(model);
    return style_.format == Format::latex ? detail::latex_definitions(model) + model : model;
  }

 private:
  bool is_constant() const { return source_.model.scale == 0; }

  /// The offset that rounding leaves beside an exact law only hides the law from a reader.
  bool shows_offset() const {
    const ValueRange range = source_.run.target.range.value_or(ValueRange{});
    const double rounding = style_.format == Format::python ? 0 : 1e-14 * (range.high - range.low);
    return !(std::abs(source_.model.offset) <= rounding);
  }

  Expression scaled() {
    const StoredModel& model = source_.model;
    if (is_constant()) return written_number(model.offset, style_);
    Expression value = program();
    if (model.scale != 1)
      value = call(function("multiply"), {written_number(model.scale, style_), value});
    if (shows_offset())
      value = call(function("plus"), {value, written_number(model.offset, style_)});
    return value;
  }

  /// From the last node to the first, so that each function finds its arguments on the stack.
  Expression program() {
    std::vector<Expression> stack;
    for (std::size_t at = source_.program.size(); at-- > 0;) {
      const gp::Node& node = source_.program[at];
      if (node.kind == gp::Node::Kind::constant) {
        stack.push_back(written_number(node.value, style_));
      } else if (node.kind == gp::Node::Kind::input) {
        stack.push_back({input(node.symbol)});
      } else {
        std::vector<Expression> arguments(std::move_iterator(stack.rbegin()),
                                          std::move_iterator(stack.rbegin() + node.arity));
        stack.resize(stack.size() - node.arity);
        stack.push_back(kept_short(
            call(source_.primitives.functions[node.symbol], std::move(arguments), is_guarded(at))));
      }
    }
    return stack.back();
  }

  std::string input(std::size_t place) const {
    return written_input(source_.run.inputs[place], place, style_.format);
  }

  const gp::Function& function(std::string_view name) const {
    return *std::ranges::find(source_.primitives.functions, name, &gp::Function::name);
  }

  /// Code has every case for zero that new rows could meet. A formula for reading has those that
  /// the training data met.
  bool is_guarded(std::size_t at) const {
    const gp::Program& program = source_.program;
    const std::string& name = source_.primitives.functions[program[at].symbol].name;
    if (style_.plain) return false;
    const std::size_t last =
        program[at].arity == 2 ? at + 1 + gp::subtree(program, at + 1).size() : at + 1;
    if (program[last].kind == gp::Node::Kind::constant) {
      return name == "myPower" ? program[last].value < 0 && may_meet_zero(at)
                               : program[last].value == 0;
    }
    return may_meet_zero(at);
  }

  bool may_meet_zero(std::size_t at) const {
    return style_.format == Format::sympy || style_.format == Format::python ||
           std::ranges::count(source_.model.guarded, at) > 0;
  }

  Expression call(const gp::Function& called, std::vector<Expression> arguments,
                  bool guarded = false) {
    // a + -2 * b is written a - 2 * b, which has the same bits.
    const bool adds = called.name == "plus";
    if ((adds || called.name == "minus") && arguments[1].text.starts_with('-') &&
        arguments[1].precedence > gp::Precedence::sum) {
      arguments[1].text.erase(0, 1);
      return call(function(adds ? "minus" : "plus"), std::move(arguments));
    }
    const bool is_built_in = std::ranges::count(source_.run.plugin_functions, called.name) == 0;
    const std::optional<gp::Notation> notation =
        notation_in(style_.format, called, is_built_in, guarded);
    if (!notation) {
      throw InputError(fmt::format(
          R"(the plug-in's function "{}" can be written only as text or LaTeX; "predict" runs it)",
          called.name));
    }
    if (notation->pattern.starts_with(called.name + '(')) called_.insert(called.name);
    return filled(*notation, std::move(arguments));
  }

  Expression filled(const gp::Notation& notation, std::vector<Expression> arguments) const {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      std::string& text = arguments[i].text;
      const bool follows_sign = i > 0 && notation.precedence <= gp::Precedence::product;
      if (arguments[i].precedence < notation.arguments.at(i) ||
          (follows_sign && text.starts_with('-'))) {
        text = fmt::format(
            fmt::runtime(style_.format == Format::latex ? "\\left({}\\right)" : "({})"), text);
      }
    }
    Expression whole{"", notation.precedence};
    const std::string& pattern = notation.pattern;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
      const std::size_t place = pattern[at] == '#' ? pattern[at + 1] - '1' : arguments.size();
      if (place < arguments.size()) {
        whole.text += arguments[place].text;
        ++at;
      } else {
        whole.text += pattern[at];
      }
    }
    return whole;
  }

  Expression kept_short(Expression expression) {
    if (style_.format == Format::sympy && expression.text.size() > max_sympy_bytes) {
      throw InputError(
          "the formula is too long for SymPy; leave out its cases for zero with --plain, or choose "
          "the format python");
    }
    if (style_.format != Format::python || expression.text.size() <= max_python_expression) {
      return expression;
    }
    const std::string variable = fmt::format("step_{}", ++step_count_);
    steps_ += fmt::format("        {} = {}\n", variable, expression.text);
    return {variable};
  }

  std::string python_module(const std::string& value) const {
    using detail::json_string;
    std::string text = "import numpy as np\n\n\n";
    for (const std::string& name : called_) {
      const std::string_view definition = python_definition(name);
      if (!definition.empty()) text.append(definition).append("\n\n");
    }
    text +=
        "def predict(data):\n"
        "    \"\"\"Takes a data frame, or a dict of arrays, with the training data's "
        "columns.\"\"\"\n";
    const std::vector<std::size_t> used =
        is_constant() ? std::vector<std::size_t>() : inputs_in(source_.program);
    for (const std::size_t place : used) {
      text += fmt::format("    {} = np.asarray(data[{}], dtype=np.{})\n", input(place),
                          json_string(source_.run.inputs[place].column),
                          source_.run.float32 ? "float32" : "float64");
    }
    text += "    with np.errstate(all=\"ignore\"):\n" + steps_ + "        return ";
    if (!used.empty()) return text + value;
    return text + fmt::format("np.full(np.shape(data[next(iter(data))]), {})", value);
  }

  const ModelToWrite& source_;
  const FormulaStyle& style_;
  std::set<std::string> called_;  ///< The functions that are written by their own names.
  std::string steps_;
  std::size_t step_count_ = 0;
};

}  // namespace

FormulaFormat formula_format(std::string_view name) {
  const auto found = std::ranges::find(formula_formats, name);
  if (found == formula_formats.end()) {
    throw InputError(
        fmt::format("unknown format \"{}\" ({})", name, detail::advice(name, formula_formats)));
  }
  return static_cast<FormulaFormat>(found - formula_formats.begin());
}

std::string written_formula(const ModelToWrite& source, const FormulaStyle& style) {
  return FormulaWriter(source, style).write();
}

std::vector<std::size_t> inputs_in(const gp::Program& program) {
  std::set<std::size_t> used;
  for (const gp::Node& node : program) {
    if (node.kind == gp::Node::Kind::input) used.insert(node.symbol);
  }
  return {used.begin(), used.end()};
}

}  // namespace evoterra::fitness
