#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "evoterra/gp/detail/simplify.hpp"

namespace evoterra::gp::detail {

/// Computes with sums of weighted products, and writes them as programs. The factors of a product
/// are finished subtrees. Every value refers to memory that lasts until the next `reset`.
class Sums {
 public:
  struct Range {
    std::uint32_t first = 0;
    std::uint32_t size = 0;
  };

  /// What a factor does to its product.
  enum class Role : std::uint8_t {
    times,
    over,     ///< It divides, and is never 0.
    guarded,  ///< It is the second argument of a myDivide, and may be 0.
    smooth    ///< It is the second argument of an aq.
  };

  struct Term {
    double weight = 1;
    Range factors;  ///< Sorted.
  };

  struct Sum {
    Range terms;  ///< Sorted, and no two alike.
    double constant = 0;
    bool has_constant = false;  ///< The weighted form keeps a constant of 0.

    bool is_constant() const { return terms.size == 0; }
    bool is_product() const { return terms.size == 1 && !has_constant; }
  };

  /// A sum, and how it is written as an argument.
  struct Argument {
    Sum sum;
    bool needs_weight = true;  ///< If not, the weighted form gives a lone product none.
  };

  void reset(const Operations& operations, Form form);

  static Sum constant(double value) { return {{}, value, true}; }
  /// An input, or a function of `arguments`.
  Sum call(const Node& node, std::span<const Argument> arguments);
  Sum call(const Node& node, const Argument& argument) { return call(node, {&argument, 1}); }

  Sum plus(const Sum& a, const Sum& b);
  Sum times(const Sum& a, double factor) { return rescaled(a, factor, 1); }
  Sum over(const Sum& a, double divisor) { return rescaled(a, 1, divisor); }
  Sum times(const Sum& a, const Sum& b);
  Sum over(const Sum& a, const Sum& b);  ///< `b` is never 0.
  Sum with_divisor(const Sum& a, const Argument& b, Role role);

  /// The weight whose removal shortens `sum`, or 1.
  double spare_weight(const Sum& sum) const;
  double first_weight(const Sum& sum) const { return terms_[sum.terms.first].weight; }

  Program program(const Sum& sum);

 private:
  struct Factor {
    Range nodes;
    Role role = Role::times;
  };

  std::strong_ordering compare_nodes(Range a, Range b) const;
  std::strong_ordering compare_products(Range a, Range b) const;
  std::size_t count_factors(const Term& term, Role role) const;
  std::span<const Term> terms_of(const Sum& sum) const;

  Sum rescaled(const Sum& a, double factor, double divisor);
  Sum sum_of(Term term);
  Term term_of(const Sum& sum);
  Term enclosed(const Sum& sum);
  Term term_since(std::size_t first_node, double weight, Role role);
  Term product(const Term& a, const Term& b);
  void add_term(const Term& term);
  void add_factor(Factor factor, std::size_t first);

  void write(const Argument& argument);
  void write_weighted(const Sum& sum);
  void write_shortest(const Sum& sum);
  void write_term(const Term& term, double weight);
  void write_factors(const Term& term, Role role);
  void write_operation(Operation operation, std::size_t count = 1);
  void copy_nodes(Range nodes);

  const Operations* operations_ = nullptr;
  Form form_ = Form::shortest;
  std::vector<Node> nodes_;
  std::vector<Factor> factors_;
  std::vector<Term> terms_;
};

}  // namespace evoterra::gp::detail
