// The members that a user's problem, algorithm or operator may have. Each is declared here, once,
// with what to write if a class has a member of that name that cannot be used.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define EVOTERRA_OPTIONAL_MEMBER(member, advice)                                      \
  struct member##_access {                                                            \
    static constexpr std::string_view name = #member;                                 \
    struct SameName {                                                                 \
      int member;                                                                     \
    };                                                                                \
    template <class T, class... Arguments>                                            \
    static auto call(T& object, Arguments&&... arguments)                             \
        -> decltype(object.member(std::forward<Arguments>(arguments)...)) {           \
      return object.member(std::forward<Arguments>(arguments)...);                    \
    }                                                                                 \
    template <class T>                                                                \
    static auto read(T& object) -> std::decay_t<decltype((object.member))> {          \
      return object.member;                                                           \
    }                                                                                 \
    template <class T>                                                                \
    static auto address() -> decltype(&T::member);                                    \
    template <bool usable>                                                            \
    static constexpr void require() {                                                 \
      static_assert(usable, "evoterra cannot use the member `" #member "`: " advice); \
    }                                                                                 \
  };                                                                                  \
  using member = member##_access
// NOLINTEND(bugprone-macro-parentheses)

namespace evoterra::detail::members {

// Of a problem.
EVOTERRA_OPTIONAL_MEMBER(maximize, "write a public `bool maximize = true` or `bool maximize()`");
EVOTERRA_OPTIONAL_MEMBER(maximise, "write a public `bool maximize = true` or `bool maximize()`");
EVOTERRA_OPTIONAL_MEMBER(minimize, "");
EVOTERRA_OPTIONAL_MEMBER(minimise, "");
EVOTERRA_OPTIONAL_MEMBER(noisy, "write a public `bool noisy = true` or `bool noisy()`");
EVOTERRA_OPTIONAL_MEMBER(may_fail, "write a public `bool may_fail = true` or `bool may_fail()`");
EVOTERRA_OPTIONAL_MEMBER(sampling, "write `evoterra::Sampling sampling() const`");
EVOTERRA_OPTIONAL_MEMBER(score_shape, "write `evoterra::ScoreShape score_shape() const`");
EVOTERRA_OPTIONAL_MEMBER(provide_scores, "write `void provide_scores(const ScoreShape& needed)`");
EVOTERRA_OPTIONAL_MEMBER(metrics, "write `std::vector<Metric> metrics(const Genome&) const`");
EVOTERRA_OPTIONAL_MEMBER(artifacts, "return a std::vector<Artifact> for a genome or for heights");
EVOTERRA_OPTIONAL_MEMBER(prepare, "write `void prepare()`");
EVOTERRA_OPTIONAL_MEMBER(configure, "write `void configure(const evoterra::Parameters&)`");
EVOTERRA_OPTIONAL_MEMBER(open_evaluator, "return a std::unique_ptr<Evaluator<Genome>>");
// Of a problem or its space.
EVOTERRA_OPTIONAL_MEMBER(defaults, "write `std::string defaults() const`, which returns JSON");
EVOTERRA_OPTIONAL_MEMBER(other_genome, "write `static constexpr std::string_view other_genome`");
// Of a space.
EVOTERRA_OPTIONAL_MEMBER(check, "write `void check(const Genome&) const`");
// Of an algorithm.
EVOTERRA_OPTIONAL_MEMBER(step, "");
EVOTERRA_OPTIONAL_MEMBER(population, "write `std::size_t population`");
EVOTERRA_OPTIONAL_MEMBER(initializer, "write `PopulationInitializer<Genome> initializer`");
EVOTERRA_OPTIONAL_MEMBER(founders, "write `PopulationInitializer<Genome> initializer`");
EVOTERRA_OPTIONAL_MEMBER(breeding, "write `Breeding<Genome> breeding`");
EVOTERRA_OPTIONAL_MEMBER(adds_migrants, "write a public `bool adds_migrants = true`");
EVOTERRA_OPTIONAL_MEMBER(collection,
                         "write `std::string collection`, which names `collect`'s table");
EVOTERRA_OPTIONAL_MEMBER(collect, "write `Collection collect(std::span<const Score>, bool) const`");
EVOTERRA_OPTIONAL_MEMBER(
    generation_metrics,
    "write `std::vector<Metric> generation_metrics(const Island<Genome>&, bool) const`");
// Of a mutation.
EVOTERRA_OPTIONAL_MEMBER(on_evaluated,
                         "write `void on_evaluated(const Genome&, Genome&, bool) const`");
// Of a terrain term.
EVOTERRA_OPTIONAL_MEMBER(worst, "write `Rating worst() const`");
EVOTERRA_OPTIONAL_MEMBER(zero_is_best, "write a public `bool zero_is_best = true`");
// Of any part.
EVOTERRA_OPTIONAL_MEMBER(declare,
                         "write `void declare(evoterra::Settings&)`; an algorithm or an "
                         "operator may take its `const Space&` too");

template <class Member, class T, class... Arguments>
concept Callable = requires(T& object) {
  Member::call(object, std::declval<Arguments>()...);
};

template <class Member, class T, class Result, class... Arguments>
concept Returns = Callable<Member, T, Arguments...> &&
    (std::is_void_v<Result> ||
     std::is_convertible_v<decltype(Member::call(std::declval<T&>(), std::declval<Arguments>()...)),
                           Result>);

/// The type of a public data member.
template <class Member, class T>
using Data = decltype(Member::read(std::declval<T&>()));

/// A data member, or a function without arguments, that gives a Value.
template <class Member, class T, class Value>
concept Gives = Returns<Member, T, Value> || std::is_convertible_v<Data<Member, T>, Value>;

template <class Member, class T>
using Address = decltype(Member::template address<std::remove_const_t<T>>());

/// A public function that is not overloaded.
template <class Member, class T>
concept Function = std::is_member_function_pointer_v<Address<Member, T>> ||
    std::is_function_v<std::remove_pointer_t<Address<Member, T>>>;

template <class T, class SameName>
struct Joined : T, SameName {};

/// Whether T has any member of that name, even a private one: the name is then ambiguous in a class
/// that inherits it twice.
template <class Member, class T>
consteval bool named() {
  if constexpr (std::is_class_v<T> && !std::is_final_v<T>) {
    using Both = Joined<std::remove_const_t<T>, typename Member::SameName>;
    return !requires { typename Address<Member, Both>; };
  } else {
    return requires { typename Address<Member, T>; };
  }
}

/// Refuses a public function that none of the tried calls fit. Other members of that name are the
/// class's own business.
template <class Member, class T>
constexpr void refuse_function() {
  Member::template require<!Function<Member, T>>();
}

/// Calls the member with both arguments, or else with the first, or else not at all.
template <class Member, class T, class First, class Second>
bool call_with_or_without(T& object, First& first, [[maybe_unused]] Second& second) {
  if constexpr (Callable<Member, T, First&, Second&>) {
    Member::call(object, first, second);
  } else if constexpr (Callable<Member, T, First&>) {
    Member::call(object, first);
  } else {
    refuse_function<Member, T>();
    return false;
  }
  return true;
}

/// Takes the optional members of one part, and keeps the names of those that it has. Each call
/// leaves `target` alone if the member is absent.
struct Finder {
  /// From a data member, or a function without arguments.
  template <class Member, class T, class Value>
  bool value(T& object, Value& target) {
    using Given = std::conditional_t<std::is_same_v<Value, std::string>, std::string_view, Value>;
    if constexpr (Returns<Member, T, Given>) {
      target = Member::call(object);
    } else if constexpr (Gives<Member, T, Given>) {
      target = Member::read(object);
    } else {
      refuse_function<Member, T>();
      return false;
    }
    return note<Member>();
  }

  /// The same for a switch. To overlook one would give wrong results, so no member of its name may
  /// be anything else.
  template <class Member, class T>
  void flag(T& object, bool& target) {
    if constexpr (Returns<Member, T, bool> ||
                  requires { requires std::is_integral_v<Data<Member, T>>; }) {
      value<Member>(object, target);
    } else {
      Member::template require<!named<Member, T>()>();
    }
  }

  /// From a function that can be called as `target` is.
  template <class Member, bool strict = true, class T, class Result, class... Arguments>
  bool function(const std::shared_ptr<T>& object, std::function<Result(Arguments...)>& target) {
    if constexpr (Returns<Member, T, Result, Arguments...>) {
      target = [object](Arguments... arguments) {
        return static_cast<Result>(Member::call(*object, arguments...));
      };
      return note<Member>();
    } else {
      if constexpr (strict) refuse_function<Member, T>();
      if constexpr (std::is_const_v<T>) {
        Member::template require<!Callable<Member, std::remove_const_t<T>, Arguments...>>();
      }
      return false;
    }
  }

  template <class Member>
  bool note() {
    found.emplace_back(Member::name);
    return true;
  }

  std::vector<std::string> found;
};

}  // namespace evoterra::detail::members

namespace evoterra {

class Settings;

namespace detail {
/// Has `evoterra list` show the members that were found in the part that is being read.
void list_members(Settings& settings, const std::vector<std::string>& found);
}  // namespace detail
}  // namespace evoterra
