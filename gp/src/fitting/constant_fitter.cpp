#include "evoterra/gp/detail/constant_fitter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "fitting/normal_equations.hpp"
#include "fitting/tape.hpp"

namespace evoterra::gp::detail {
namespace {

constexpr double no_fit = std::numeric_limits<double>::infinity();

/// A column adds nothing if the others explain all but this share of it.
constexpr double least_own_share = 1e-10;

/// Below this, the products of a column have lost digits to underflow.
constexpr double least_squares_sum = 1e-250;

/// The linear model of a program around its constants, with the outermost weights solved.
struct Linearization {
  Program program;
  double error = no_fit;  ///< The sum of the squares, rounded up by `doubt`.
  double doubt = 0;       ///< What rounding may have done to it.
  bool has_derivatives = false;
  std::vector<Tape::Derivative> derivatives;
  std::vector<double> least;  ///< For each column, the sum of squares that is only rounding.
  NormalEquations equations;  ///< Of the ones, the terms, the derivatives and the residuals.
};

/// The fit of one program. A thread keeps one, for its memory.
class ProgramFit {
 public:
  ConstantFitter::Result operator()(Program& program, const ConstantFitter::Effort& effort,
                                    const TiledTable& table, const Operations& operations,
                                    bool scaled) {
    table_ = &table;
    operations_ = &operations;
    passes_ = 0;
    find_terms(program);
    has_offset_ = scaled || offset_.has_value();
    now_.program = program;
    linearize(now_, effort.steps > 0, false);

    const auto rows = static_cast<double>(table.rows());
    descend(effort, effort.goal * rows);
    // The normal equations square the rounding error. Fitting what they left over regains it.
    if (is_doubtful(now_, 1e-6)) linearize(now_, false, true);
    program = now_.program;
    return {now_.error / rows, passes_};
  }

 private:
  /// multiply(weight, body), by the positions of its nodes.
  struct OuterTerm {
    std::size_t weight, body, end;
  };

  static bool is_doubtful(const Linearization& point, double share) {
    return point.error < no_fit && point.doubt > share * point.error;
  }

  void find_terms(const Program& program) {
    terms_.clear();
    offset_.reset();
    std::size_t at = 0;
    while (operations_->of(program[at]) == Operation::plus) ++at;
    while (at < program.size() && program[at].kind == Node::Kind::function) {
      terms_.push_back({at + 1, at + 2, at + subtree(program, at).size()});
      at = terms_.back().end;
    }
    if (at < program.size()) offset_ = at;
  }

  void descend(const ConstantFitter::Effort& effort, double goal) {
    constexpr double first_damping = 1e-3;
    double damping = first_damping;
    for (int left = effort.steps; left > 0 && now_.error > goal && now_.error < no_fit;) {
      const bool by_residuals = is_doubtful(now_, 1e-9);
      if (!now_.has_derivatives) linearize(now_, true, by_residuals);
      if (!(propose(damping) > effort.tolerance * now_.error)) return;
      linearize(trial_, left > 1, by_residuals);
      if (!(trial_.error < now_.error / 2)) --left;
      if (trial_.error < now_.error) {
        std::swap(now_, trial_);
        damping /= 10;
      } else {
        damping = std::max(damping, first_damping) * 30;
      }
    }
  }

  /// Runs the program on all rows, and solves its outermost weights: anew, or `by_residuals` as a
  /// correction to those that it has.
  void linearize(Linearization& point, bool with_derivatives, bool by_residuals) {
    ++passes_;
    record(point, with_derivatives, by_residuals);
    NormalEquations& equations = point.equations;
    const std::size_t size = columns_.size();
    equations.resize(size);
    shifts_.resize(size);
    tape_.run(*table_, columns_, shifts_, equations.sums());

    const double rows = equations.at(0, 0);
    if (!has_offset_) undo_shifts(equations);
    point.least.resize(size);
    lengths_.resize(size);
    point.error = no_fit;
    for (std::size_t i = 0; i < size; ++i) {
      const double squares = equations.at(i, i);
      if ((i <= terms_.size() || i + 1 == size) && !std::isfinite(squares)) return;
      lengths_[i] = std::sqrt(squares);
      point.least[i] =
          least_own_share * (squares + least_own_share * rows * shifts_[i] * shifts_[i]) +
          least_squares_sum;
    }
    solution_.resize(1 + terms_.size());
    for (std::size_t i = 0; i < solution_.size(); ++i) equations.eliminate(i, point.least[i]);
    equations.solve(solution_);

    double offset = solution_[0] + shifts_.back();
    double length = lengths_.back();
    for (std::size_t i = 1; i < solution_.size(); ++i) {
      double& weight = point.program[terms_[i - 1].weight].value;
      weight = (by_residuals ? weight : 0) + solution_[i];
      offset -= solution_[i] * shifts_[i];
      length += std::abs(solution_[i]) * lengths_[i];
    }
    if (offset_) point.program[*offset_].value = offset;
    point.doubt = 4 * std::numeric_limits<double>::epsilon() * length * length;
    const double error = std::abs(equations.at(size - 1, size - 1)) + point.doubt;
    if (std::isfinite(error)) point.error = error;
  }

  void record(Linearization& point, bool with_derivatives, bool by_residuals) {
    tape_.begin(point.program, *operations_);
    point.has_derivatives = with_derivatives;
    point.derivatives.clear();
    columns_.assign(1, {});
    auto residuals = static_cast<Tape::Array>(table_->inputs());
    for (const OuterTerm& term : terms_) {
      const Tape::Array values = tape_.evaluate(term.body, term.end);
      columns_.push_back({values});
      if (with_derivatives) tape_.differentiate(term.body, term.end, point.derivatives);
      const double weight = point.program[term.weight].value;
      if (by_residuals) residuals = tape_.combine({residuals, 1}, {values, -weight});
    }
    for (const Tape::Derivative& one : point.derivatives) columns_.push_back(one.column);
    columns_.push_back({residuals});
  }

  /// For a model without an offset, which leaves the column of ones out.
  void undo_shifts(NormalEquations& equations) {
    const double rows = std::exchange(equations.at(0, 0), 0);
    for (std::size_t i = 1; i < equations.size(); ++i) {
      for (std::size_t j = i; j < equations.size(); ++j) {
        equations.at(i, j) += shifts_[i] * equations.at(0, j) + shifts_[j] * equations.at(0, i) +
                              rows * shifts_[i] * shifts_[j];
      }
    }
    std::ranges::fill(shifts_, 0);
  }

  /// Gives `trial_` the constants after one step, and returns the fall in error that it promises.
  double propose(double damping) {
    const std::size_t count = now_.derivatives.size();
    if (count == 0) return 0;
    const std::size_t first = 1 + terms_.size();
    step_.resize(count + 1);
    for (std::size_t i = 0; i <= count; ++i) {
      std::copy_n(&now_.equations.at(first + i, first + i), count + 1 - i, &step_.at(i, i));
    }
    factors_.clear();
    auto term = terms_.begin();
    for (std::size_t i = 0; i < count; ++i) {
      const auto& [constant, column] = now_.derivatives[i];
      while (term->end <= constant) ++term;
      factors_.push_back(column.factor * now_.program[term->weight].value);
      step_.at(i, i) = std::isnormal(factors_[i]) ? step_.at(i, i) * (1 + damping) : 0;
    }
    for (std::size_t i = 0; i < count; ++i) step_.eliminate(i, now_.least[first + i]);
    solution_.resize(count);
    step_.solve(solution_);

    trial_.program = now_.program;
    for (std::size_t i = 0; i < count; ++i) {
      if (solution_[i] == 0) continue;
      trial_.program[now_.derivatives[i].constant].value += solution_[i] / factors_[i];
    }
    return now_.equations.at(first + count, first + count) - step_.at(count, count);
  }

  const TiledTable* table_ = nullptr;
  const Operations* operations_ = nullptr;
  std::vector<OuterTerm> terms_;
  std::optional<std::size_t> offset_;  ///< The position of the outermost sum's constant.
  bool has_offset_ = false;
  std::int64_t passes_ = 0;
  Linearization now_, trial_;
  Tape tape_;
  NormalEquations step_;
  std::vector<Tape::Column> columns_;
  std::vector<double> shifts_, lengths_, solution_, factors_;
};

}  // namespace

ConstantFitter::ConstantFitter(const Operations& operations,
                               const std::vector<std::span<const double>>& inputs,
                               std::span<const double> targets, bool scaled)
    : operations_(operations),
      table_(std::make_shared<const TiledTable>(inputs, targets)),
      scaled_(scaled) {}

ConstantFitter::Result ConstantFitter::fit(Program& program, const Effort& effort) const {
  thread_local ProgramFit program_fit;
  return program_fit(program, effort, *table_, operations_, scaled_);
}

}  // namespace evoterra::gp::detail
