#pragma once

// The way from an instance to its problems, and the way of showings between the two.

#include "core/model/schedule.h"
#include "core/solvers/problem/problem.h"

namespace tl {

/// Returns one problem for each connected component of the visits that have a choice, the largest first. This
/// and the next three throw TooManyPins, UnmetDemands and Cancelled.
std::vector<Problem> makeProblems(const Instance &instance, const Rules &rules, const Control &control = {});
/// Returns all components together as one problem, or nothing if no visit has a choice.
std::vector<Problem> makeUnsplitProblem(const Instance &instance, const Rules &rules,
                                        const Control &control = {});
/// Returns the components without the visits that exact reductions rule out. The optimum stays the same.
std::vector<Problem> makeReducedProblems(const Instance &instance, const Rules &rules,
                                         const Control &control);
/// Returns the components of only the pins and those visits of the instance that are marked.
std::vector<Problem> makeProblemsOf(const std::vector<char> &visits, const Instance &instance,
                                    const Rules &rules, const Control &control);

/// Returns the showings that the problem has entries for, cut to these entries. `byVisit` is the result of
/// `showingsByVisit`.
Plan planOf(const Problem &problem, const Instance &instance, const Showings &showings,
            const Grouped<int> &byVisit);
/// Returns the showings of all plans and of the pins that have no choice, by presence and then in time order.
Showings showingsIn(const std::vector<Problem> &problems, const std::vector<Plan> &plans,
                    const Instance &instance);

} // namespace tl
