// `auto` is a list of attempts for each family of problem, and this is the loop that runs a list.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>

#include "result/verdict.hpp"

namespace nadir {

/// What the attempts of one run share. Each family derives its own, with a member function for each
/// attempt. `E` is how an attempt ends: a `Verdict`, or something that has one.
template <class E>
struct Search {
  using Outcome = E;

  /// For every attempt but the first.
  [[nodiscard]] const E& failed() const { return failure.value(); }

  /// A family hides these two with its own, unless no answer of its can be worse than the start and
  /// its run reports the best point unasked. The first takes an answer back, and says if it did.
  static bool withdraw_if_worse_than_start(const E& /*answer*/) { return false; }
  static void return_to_best_point() {}

  std::optional<E> failure;  ///< The most telling so far.
  int tries = 0;             ///< Of the current attempt, counting this one.
};

/// What the failure of an attempt says about the user's problem.
enum class Role {
  main,      ///< It goes on from the user's start, so its failure replaces those before it.
  fallback,  ///< It looks elsewhere, so its failure counts only if it got further than they did.
};

template <class S>
struct Attempt {
  /// Gives nothing if the attempt does not suit the problem, or has nothing to say.
  std::optional<typename S::Outcome> (S::*make)();
  Role role;
  int most_tries = 1;
};

inline Verdict& verdict_of(Verdict& verdict) { return verdict; }
Verdict& verdict_of(auto& outcome) { return outcome.verdict; }

/// How much a failure tells: a search must find a point with a value, and then one that meets the
/// constraints, and if f falls without bound no other reason matters.
inline int weight_of(const Verdict& failure) {
  constexpr std::array slight = {Status::not_finite, Status::infeasible};
  if (failure.status() == Status::unbounded) return std::ssize(slight) + 1;
  return static_cast<int>(std::ranges::find(slight, failure.status()) - slight.begin());
}

inline constexpr Verdict worse_than_start_verdict{
    Status::stalled,
    "the start is {lower} than any {minimum} that was found; try another <--from>"};

/// The first answer that the verifier accepts and that is no worse than the start. Otherwise the
/// most telling failure, at the best point. A budget that ends the run leaves it there too.
template <class S, std::size_t Count>
typename S::Outcome run_attempts(auto&& search, const std::array<Attempt<S>, Count>& attempts) {
  try {
    for (const Attempt<S>& attempt : attempts) {
      for (search.tries = 1; search.tries <= attempt.most_tries; ++search.tries) {
        std::optional<typename S::Outcome> outcome = (search.*attempt.make)();
        if (!outcome) continue;
        Verdict& verdict = verdict_of(*outcome);
        const bool is_answer = verdict.ok();
        if (is_answer && !search.withdraw_if_worse_than_start(*outcome)) return *outcome;
        if (is_answer) verdict = worse_than_start_verdict;
        if (!search.failure || (attempt.role == Role::main && !is_answer) ||
            weight_of(verdict) > weight_of(verdict_of(*search.failure)))
          search.failure = std::move(outcome);
      }
    }
  } catch (const Stop& stop) {
    search.failure.reset();
    if (!stop.verdict.is_done()) search.return_to_best_point();
    throw;
  }
  assert(search.failure && "the first attempt of a list suits every problem");
  search.return_to_best_point();
  return search.failed();
}

}  // namespace nadir
