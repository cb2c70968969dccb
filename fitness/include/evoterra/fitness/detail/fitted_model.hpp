#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "evoterra/fitness/detail/stored_models.hpp"
#include "evoterra/gp/primitives.hpp"

namespace evoterra {
class Registry;
}

namespace evoterra::fitness {

enum class FormulaFormat : std::uint8_t { text, latex, sympy, python };

/// In the order of FormulaFormat.
inline const std::vector<std::string> formula_formats{"text", "latex", "sympy", "python"};

struct FormulaStyle {
  FormulaFormat format = FormulaFormat::text;
  std::optional<int> digits;  ///< Of constants. By default 6 in LaTeX, and else all.
  bool plain = false;         ///< Leaves out the functions' cases for zero.
};

/// Throws InputError unless `name` is one of `formula_formats`.
FormulaFormat formula_format(std::string_view name);

/// One of a run's models, ready for use.
class FittedModel {
 public:
  /// See StoredModels::choose for `size`. Throws InputError, also if `registry` lacks a function.
  FittedModel(StoredModels stored, std::optional<std::size_t> size, const Registry& registry);

  const StoredModels& stored() const { return stored_; }

  /// Gives each input another column, as if the training data had had that name.
  void rename_inputs(const std::vector<std::string>& columns);

  /// The places among `stored().inputs` of those that the model uses, rising.
  const std::vector<std::size_t>& used_inputs() const { return used_; }

  /// Where each used input is among the columns `names`. Throws InputError for those that are not.
  std::vector<std::size_t> find_columns(const std::vector<std::string>& names) const;

  /// `columns` has `rows` values for each used input.
  using Columns = std::span<const std::span<const double>>;
  std::vector<double> predict(Columns columns, std::size_t rows) const;

  /// Sentences on the rows whose predictions deserve doubt.
  std::vector<std::string> warnings(Columns columns, std::span<const double> predictions) const;

  std::string formula(const FormulaStyle& style) const;

  /// What the user of that formula must know; mostly empty.
  std::string formula_warning(const FormulaStyle& style) const;

 private:
  std::vector<std::size_t> places_for(const StoredColumn& input,
                                      const std::vector<std::string>& names) const;

  StoredModels stored_;
  StoredModel model_;
  gp::Primitives primitives_;
  gp::Program program_;
  std::vector<std::size_t> used_;
};

}  // namespace evoterra::fitness
