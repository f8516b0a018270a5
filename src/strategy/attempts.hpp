// `auto` is a list of attempts for each family of problem, and this is the loop that runs a list.
#pragma once

#include <array>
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

inline const Verdict& verdict_of(const Verdict& verdict) { return verdict; }
const Verdict& verdict_of(const auto& outcome) { return outcome.verdict; }

/// A search must find a point with a value, and then one that meets the constraints.
inline int stage_reached(const Verdict& failure) {
  return failure.status() == Status::not_finite   ? 0
         : failure.status() == Status::infeasible ? 1
                                                  : 2;
}

/// The first answer that the verifier accepts, or else the most telling failure.
template <class S, std::size_t Count>
typename S::Outcome run_attempts(S& search, const std::array<Attempt<S>, Count>& attempts) {
  for (const Attempt<S>& attempt : attempts) {
    for (search.tries = 1; search.tries <= attempt.most_tries; ++search.tries) {
      const std::optional<typename S::Outcome> outcome = (search.*attempt.make)();
      if (!outcome) continue;
      const Verdict& verdict = verdict_of(*outcome);
      if (verdict.ok()) return *outcome;
      if (attempt.role == Role::main || !search.failure ||
          stage_reached(verdict) > stage_reached(verdict_of(*search.failure)))
        search.failure = outcome;
    }
  }
  return search.failed();
}

}  // namespace nadir
