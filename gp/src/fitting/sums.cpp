#include "fitting/sums.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

namespace evoterra::gp::detail {
namespace {

/// A fit leaves an exact weight a few roundings off.
bool is_unit(double weight) { return std::abs(std::abs(weight) - 1) < 1e-14; }

Sums::Range range_between(std::size_t first, std::size_t end) {
  return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - first)};
}

}  // namespace

void Sums::reset(const Operations& operations, Form form) {
  operations_ = &operations;
  form_ = form;
  nodes_.clear();
  factors_.clear();
  terms_.clear();
}

Sums::Sum Sums::call(const Node& node, std::span<const Argument> arguments) {
  const std::size_t first = nodes_.size();
  nodes_.push_back(node);
  for (const Argument& argument : arguments) write(argument);
  return sum_of(term_since(first, 1, Role::times));
}

Sums::Sum Sums::plus(const Sum& a, const Sum& b) {
  Sum sum{a.terms, a.constant + b.constant, a.has_constant || b.has_constant};
  if (form_ == Form::shortest) sum.has_constant = sum.constant != 0;
  if (a.is_constant()) sum.terms = b.terms;
  if (a.is_constant() || b.is_constant()) return sum;

  const std::size_t first = terms_.size();
  std::size_t i = a.terms.first, j = b.terms.first;
  const std::size_t a_end = i + a.terms.size, b_end = j + b.terms.size;
  while (i < a_end && j < b_end) {
    const auto order = compare_products(terms_[i].factors, terms_[j].factors);
    Term next = terms_[std::is_lteq(order) ? i++ : j++];
    if (std::is_eq(order)) next.weight += terms_[j++].weight;
    add_term(next);
  }
  while (i < a_end) add_term(terms_[i++]);
  while (j < b_end) add_term(terms_[j++]);
  sum.terms = range_between(first, terms_.size());
  return sum;
}

Sums::Sum Sums::times(const Sum& a, const Sum& b) {
  if (a.is_constant()) return times(b, a.constant);
  if (b.is_constant()) return times(a, b.constant);
  const Term left = term_of(a);
  return sum_of(product(left, term_of(b)));
}

Sums::Sum Sums::over(const Sum& a, const Sum& b) {
  if (b.is_constant()) return over(a, b.constant);
  Term divisor = term_of(b);
  if (count_factors(divisor, Role::guarded) + count_factors(divisor, Role::smooth) > 0) {
    divisor = enclosed(b);
  }
  const std::size_t first = factors_.size();
  for (std::size_t i = 0; i < divisor.factors.size; ++i) {
    const Factor factor = factors_[divisor.factors.first + i];
    factors_.push_back({factor.nodes, factor.role == Role::times ? Role::over : Role::times});
  }
  Term quotient = product(term_of(a), {1, range_between(first, first + divisor.factors.size)});
  quotient.weight /= divisor.weight;
  return sum_of(quotient);
}

Sums::Sum Sums::with_divisor(const Sum& a, const Argument& b, Role role) {
  const std::size_t first = nodes_.size();
  write(b);
  const Term divisor = term_since(first, 1, role);
  return sum_of(product(term_of(a), divisor));
}

double Sums::spare_weight(const Sum& sum) const {
  if (sum.is_product()) return first_weight(sum);
  double spare = 1;
  if (form_ == Form::weighted) return spare;
  for (const Term& term : terms_of(sum)) {
    if (count_factors(term, Role::times) == 0) continue;  // Its weight is its numerator.
    if (is_unit(term.weight)) return 1;
    if (spare == 1) spare = term.weight;
  }
  return spare;
}

Program Sums::program(const Sum& sum) {
  const auto first = std::ssize(nodes_);
  write({sum});
  return Program(nodes_.begin() + first, nodes_.end());
}

std::strong_ordering Sums::compare_nodes(Range a, Range b) const {
  if (a.size != b.size) return a.size <=> b.size;
  const auto key = [](const Node& node) {
    return std::tuple(node.kind, node.symbol, std::bit_cast<std::uint64_t>(node.value));
  };
  for (std::size_t i = 0; i < a.size; ++i) {
    const auto order = key(nodes_[a.first + i]) <=> key(nodes_[b.first + i]);
    if (std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

std::strong_ordering Sums::compare_products(Range a, Range b) const {
  if (a.size != b.size) return a.size <=> b.size;
  for (std::size_t i = 0; i < a.size; ++i) {
    const Factor& left = factors_[a.first + i];
    const Factor& right = factors_[b.first + i];
    if (left.role != right.role) return left.role <=> right.role;
    const auto order = compare_nodes(left.nodes, right.nodes);
    if (std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

std::size_t Sums::count_factors(const Term& term, Role role) const {
  const auto factors = std::span(factors_).subspan(term.factors.first, term.factors.size);
  return static_cast<std::size_t>(std::ranges::count(factors, role, &Factor::role));
}

std::span<const Sums::Term> Sums::terms_of(const Sum& sum) const {
  return std::span(terms_).subspan(sum.terms.first, sum.terms.size);
}

Sums::Sum Sums::rescaled(const Sum& a, double factor, double divisor) {
  if (factor == 1 && divisor == 1) return a;
  const std::size_t first = terms_.size();
  for (std::size_t i = 0; i < a.terms.size; ++i) {
    const Term term = terms_[a.terms.first + i];
    add_term({term.weight * factor / divisor, term.factors});
  }
  const double value = a.has_constant ? a.constant * factor / divisor : 0;
  return {range_between(first, terms_.size()), value,
          form_ == Form::shortest ? value != 0 : a.has_constant};
}

Sums::Sum Sums::sum_of(Term term) {
  if (term.factors.size == 0) return constant(term.weight);
  const std::size_t first = terms_.size();
  add_term(term);
  return {range_between(first, terms_.size())};
}

Sums::Term Sums::term_of(const Sum& sum) {
  if (sum.is_constant()) return {sum.constant, {}};
  return sum.is_product() ? terms_[sum.terms.first] : enclosed(sum);
}

/// A term whose only factor is all of `sum`.
Sums::Term Sums::enclosed(const Sum& sum) {
  double weight = spare_weight(sum);
  if (weight == 0) weight = 1;
  const Sum rest = over(sum, weight);
  const std::size_t first = nodes_.size();
  write({rest, false});
  return term_since(first, weight, Role::times);
}

Sums::Term Sums::term_since(std::size_t first_node, double weight, Role role) {
  factors_.push_back({range_between(first_node, nodes_.size()), role});
  return {weight, range_between(factors_.size() - 1, factors_.size())};
}

Sums::Term Sums::product(const Term& a, const Term& b) {
  const std::size_t first = factors_.size();
  for (std::size_t i = 0; i < a.factors.size; ++i) {
    const Factor factor = factors_[a.factors.first + i];
    factors_.push_back(factor);
  }
  for (std::size_t i = 0; i < b.factors.size; ++i) add_factor(factors_[b.factors.first + i], first);
  return {a.weight * b.weight, range_between(first, factors_.size())};
}

void Sums::add_term(const Term& term) {
  if (term.weight != 0 || form_ == Form::weighted) terms_.push_back(term);
}

/// To the product that starts at `first`. A factor that it has already cancels, or is squared.
void Sums::add_factor(Factor factor, std::size_t first) {
  while (true) {
    auto place = factors_.begin() + static_cast<std::ptrdiff_t>(first);
    auto order = std::strong_ordering::less;
    for (; place != factors_.end(); ++place) {
      order = compare_nodes(place->nodes, factor.nodes);
      if (std::is_gteq(order)) break;
    }
    const bool has_twin = std::is_eq(order) && std::max(place->role, factor.role) <= Role::over;
    if (has_twin && place->role != factor.role) {
      factors_.erase(place);
      return;
    }
    if (!has_twin || !operations_->is_listed(Operation::square)) {
      factors_.insert(place, factor);
      return;
    }
    factors_.erase(place);
    const std::size_t first_node = nodes_.size();
    write_operation(Operation::square);
    copy_nodes(factor.nodes);
    factor.nodes = range_between(first_node, nodes_.size());
  }
}

void Sums::write(const Argument& argument) {
  const Sum& sum = argument.sum;
  if (sum.is_constant()) {
    nodes_.push_back(Node::constant(sum.constant));
  } else if (form_ == Form::shortest) {
    write_shortest(sum);
  } else if (sum.is_product() && !argument.needs_weight) {
    write_term(terms_[sum.terms.first], first_weight(sum));
  } else {
    write_weighted(sum);
  }
}

void Sums::write_weighted(const Sum& sum) {
  write_operation(Operation::plus, sum.terms.size - (sum.has_constant ? 0 : 1));
  for (const Term& term : terms_of(sum)) {
    write_operation(Operation::multiply);
    nodes_.push_back(Node::constant(term.weight));
    write_term(term, 1);
  }
  if (sum.has_constant) nodes_.push_back(Node::constant(sum.constant));
}

void Sums::write_shortest(const Sum& sum) {
  const double common = first_weight(sum);
  const auto is_common = [&](const Term& term) {
    return is_unit(term.weight / common) && count_factors(term, Role::times) > 0;
  };
  if (sum.terms.size > 1 && !is_unit(common) && std::ranges::all_of(terms_of(sum), is_common)) {
    write_operation(Operation::multiply);
    nodes_.push_back(Node::constant(common));
    return write_shortest(over(sum, common));
  }

  // The first part needs a sign of its own, so a positive one leads.
  const std::span<const Term> terms = terms_of(sum);
  const auto is_positive = [](const Term& term) { return term.weight > 0; };
  auto leader = std::ranges::find_if(terms, is_positive);
  if (leader == terms.end() && !sum.has_constant) {
    leader =
        std::ranges::max_element(terms, {}, [](const Term& term) { return !is_unit(term.weight); });
  }
  const bool constant_follows = sum.has_constant && leader != terms.end();
  const auto write_sign = [this](double value) {
    write_operation(value < 0 ? Operation::minus : Operation::plus);
  };
  if (constant_follows) write_sign(sum.constant);
  for (auto term = terms.end(); term != terms.begin();) {
    if (--term != leader) write_sign(term->weight);
  }
  if (leader == terms.end()) {
    nodes_.push_back(Node::constant(sum.constant));
  } else {
    write_term(*leader, leader->weight);
  }
  for (auto term = terms.begin(); term != terms.end(); ++term) {
    if (term != leader) write_term(*term, std::abs(term->weight));
  }
  if (constant_follows) nodes_.push_back(Node::constant(std::abs(sum.constant)));
}

void Sums::write_term(const Term& term, double weight) {
  const std::size_t multipliers = count_factors(term, Role::times);
  const std::size_t divisors = count_factors(term, Role::over);
  const bool shows_weight = multipliers == 0 || !is_unit(weight);
  if (!shows_weight && weight < 0) write_operation(Operation::negative);
  write_operation(Operation::aq, count_factors(term, Role::smooth));
  write_operation(Operation::divide, count_factors(term, Role::guarded) + (divisors > 0 ? 1 : 0));
  write_operation(Operation::multiply, multipliers - (shows_weight ? 0 : 1));
  if (shows_weight) nodes_.push_back(Node::constant(weight));
  write_factors(term, Role::times);
  if (term.factors.size == multipliers) return;
  if (divisors > 0) write_operation(Operation::multiply, divisors - 1);
  for (const Role role : {Role::over, Role::guarded, Role::smooth}) write_factors(term, role);
}

void Sums::write_factors(const Term& term, Role role) {
  for (const Factor& factor : std::span(factors_).subspan(term.factors.first, term.factors.size)) {
    if (factor.role == role) copy_nodes(factor.nodes);
  }
}

void Sums::write_operation(Operation operation, std::size_t count) {
  for (; count > 0; --count) nodes_.push_back(operations_->node(operation));
}

void Sums::copy_nodes(Range nodes) {
  for (std::size_t i = 0; i < nodes.size; ++i) nodes_.push_back(nodes_[nodes.first + i]);
}

}  // namespace evoterra::gp::detail
