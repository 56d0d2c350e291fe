#include "core/solvers/apply_edits.h"

#include "core/model/earning_times.h"
#include "core/solvers/edits/contradictions.h"
#include "core/solvers/edits/edit_checker.h"
#include "core/solvers/edits/first_fit.h"

namespace tl {
namespace {

std::vector<EditEffect> effectsOf(const std::vector<Edit> &edits, const Instance &instance,
                                  const Rules &rules, const Control &control) {
  std::vector<EditEffect> effects;
  effects.reserve(edits.size());
  for (const Edit &edit : edits) {
    control.throwIfCancelled();
    effects.push_back(effectOf(edit, instance, rules));
  }
  return effects;
}

Showings pinsOf(const Instance &instance) {
  Showings pins;
  for (int presence = 0; presence < instance.size(); ++presence) {
    if (instance.presences()[presence].pinned)
      pins.push_back({.presence = presence, .span = instance.presences()[presence].span});
  }
  return pins;
}

std::vector<int> bothOf(std::span<const int> some, std::span<const int> more) {
  std::vector<int> all(some.begin(), some.end());
  all.insert(all.end(), more.begin(), more.end());
  return all;
}

/// Admits the edits from the last to the first, each if it can hold together with those admitted before it.
class EditJudge {
public:
  EditJudge(const Instance &instance, const std::vector<Edit> &edits, const Rules &rules,
            const std::string &workerPath, double timeLimit, const Control &control)
      : mInstance(instance), mEdits(edits), mRules(rules), mControl(control),
        mEffects(effectsOf(edits, instance, rules, control)),
        mContradictions(plainContradictionsAmong(edits, mEffects, instance, control)),
        mPins(pinsOf(instance)), mChecker(instance, mEffects, rules, workerPath, timeLimit, control),
        mStates(edits.size(), State::LeftOut) {}

  EditedInstance judge(const Showings &kept) {
    std::vector<int> laterFirst;
    for (int edit = int(mEdits.size()) - 1; edit >= 0; --edit) {
      if (!asksForNothing(edit))
        laterFirst.push_back(edit);
    }
    admit(laterFirst);
    admitAgainAfterClosures(laterFirst);
    Showings example = admitWithoutSearch(laterFirst);

    Amendment all = mChecker.amendmentOf(mHeld);
    all.example = std::move(example);
    addSoftDemandsToMove(kept, all);
    EditedInstance result{.instance = mInstance.amendedBy(all), .verdicts = {}};
    for (int edit = 0; edit < std::ssize(mEdits); ++edit)
      result.verdicts.push_back(verdictOn(edit));
    return result;
  }

private:
  enum class State { Held, LeftOut, NotJudged };

  bool isHeld(int edit) const { return mStates[edit] == State::Held; }
  bool asksForNothing(int edit) const {
    return mEdits[edit].action == Edit::Action::Show && mEffects[edit].demands.empty();
  }

  /// Returns the latest edit that holds and plainly contradicts this one, or -1.
  int plainWinnerOver(int edit) const {
    const std::vector<int> &others = mContradictions[edit];
    const auto winner =
        std::find_if(others.rbegin(), others.rend(), [&](int other) { return isHeld(other); });
    return winner == others.rend() ? -1 : *winner;
  }

  /// Tries these edits together, but for those that one before them plainly contradicts. Returns whether they
  /// hold.
  bool admitTogether(std::span<const int> edits) {
    const std::size_t heldBefore = mHeld.size();
    for (const int edit : edits) {
      mStates[edit] = plainWinnerOver(edit) < 0 ? State::Held : State::LeftOut;
      if (isHeld(edit))
        mHeld.push_back(edit);
    }
    if (mHeld.size() == heldBefore)
      return true;
    if (std::optional<Showings> example = mChecker.exampleOf(mHeld)) {
      mExample = std::move(*example);
      return true;
    }
    for (const int edit : edits)
      mStates[edit] = State::LeftOut;
    mHeld.resize(heldBefore);
    return false;
  }

  /// Most edits hold, so halving needs far fewer searches than taking them one by one.
  void admit(std::span<const int> edits) {
    if (mChecker.isSpent()) {
      for (const int edit : edits)
        mStates[edit] = State::NotJudged;
    } else if (!admitTogether(edits) && edits.size() > 1) {
      admit(edits.first(edits.size() / 2));
      admit(edits.subspan(edits.size() / 2));
    }
  }

  /// An earlier `Hide` may have given an edit the cause that it lacked, or lifted a pin that was in its way.
  void admitAgainAfterClosures(const std::vector<int> &laterFirst) {
    int firstClosing = int(mEdits.size());
    for (const int edit : mHeld) {
      if (!mEffects[edit].closures.empty())
        firstClosing = std::min(firstClosing, edit);
    }
    for (const int edit : laterFirst) {
      if (mStates[edit] == State::LeftOut && firstClosing < edit && !mChecker.isSpent())
        admitTogether({&edit, 1});
    }
  }

  /// Edits that only close presences seldom fail, so those that the time did not reach get one more search
  /// together.
  void admitClosuresTogether(const std::vector<int> &unjudged) {
    std::vector<int> closing;
    for (const int edit : unjudged) {
      const auto isLaterAndUnjudged = [&](int other) {
        return other > edit && mStates[other] == State::NotJudged;
      };
      if (mEffects[edit].demands.empty() && std::ranges::none_of(mContradictions[edit], isLaterAndUnjudged))
        closing.push_back(edit);
    }
    if (admitTogether(closing))
      return;
    for (const int edit : closing)
      mStates[edit] = State::NotJudged;
  }

  /// Admits those of the edits that the time did not reach for which there is room as it is. Returns the
  /// schedule that proves it, which a search might not find again; or an empty one if all edits were judged.
  Showings admitWithoutSearch(std::vector<int> laterFirst) {
    std::erase_if(laterFirst, [&](int edit) { return mStates[edit] != State::NotJudged; });
    if (laterFirst.empty())
      return {};
    admitClosuresTogether(laterFirst);
    const Instance soFar = mInstance.amendedBy(mChecker.amendmentOf(mHeld));
    FirstFit fit(soFar, mRules, soFar.demands().empty() ? pinsOf(soFar) : mExample);
    for (const int edit : laterFirst) {
      mControl.throwIfCancelled();
      if (mStates[edit] == State::NotJudged && plainWinnerOver(edit) < 0 && fit.tryToAdd(mEffects[edit])) {
        mStates[edit] = State::Held;
        mHeld.push_back(edit);
      }
    }
    return fit.showings();
  }

  void addSoftDemandsToMove(const Showings &kept, Amendment &amendment) const {
    const Grouped<Showing> keptByLabel = Grouped<Showing>::collect(mInstance.labelCount(), [&](auto emit) {
      for (const Showing &showing : kept) {
        // The earlier plan may be that of another instance.
        if (showing.presence >= 0 && showing.presence < mInstance.size())
          emit(mInstance.presences()[showing.presence].label, showing);
      }
    });
    for (const int held : mHeld) {
      if (mEdits[held].action != Edit::Action::Place)
        continue;
      Showings own;
      for (const std::vector<int> &name : mEdits[held].names) {
        for (const int label : name)
          std::ranges::copy(keptByLabel[label], std::back_inserter(own));
      }
      std::ranges::sort(own);
      std::ranges::copy(softDemandsToMove(mEdits[held], own, mInstance, mRules),
                        std::back_inserter(amendment.demands));
    }
  }

  /// Returns what is in the way of the first of its demands about which the user can do something.
  Hindrance hindranceToDemandsOf(int edit) const {
    for (const Demand &demand : mEffects[edit].demands) {
      if (Hindrance found = hindranceOf(demand.presences, demand.span, mInstance, mPins, mRules);
          found.kind != Hindrance::Kind::NoCause)
        return found;
    }
    return {.kind = Hindrance::Kind::NoCause};
  }

  /// Returns why a `Show` has no time at all to ask for, by the presence that comes nearest to having some.
  Hindrance hindranceToNamesOf(const Edit &edit) const {
    Hindrance found{.kind = Hindrance::Kind::NotInView};
    forEachEarningSpan(edit, mInstance, [&](int presence, Span span) {
      if (const Hindrance own = hindranceOf({presence}, span, mInstance, mPins, mRules);
          own.kind > found.kind)
        found = own;
    });
    return found;
  }

  /// Returns the obstacles that are in the way of a `Show` outside the times for which it holds.
  Hindrance obstaclesOutside(const SpanSet &held, const Edit &edit) const {
    // An edit that has a span does not give way to obstacles, so none has cut it short.
    if (edit.span)
      return {};
    std::vector<int> obstacles;
    forEachEarningSpan(edit, mInstance, [&](int presence, Span earning) {
      for (const auto &[obstacle, span] : mInstance.obstructionsOf(presence)) {
        if (!without(intersection({span}, {earning}), held).empty() &&
            std::ranges::count(obstacles, obstacle) == 0)
          obstacles.push_back(obstacle);
      }
    });
    return obstacles.empty() ? Hindrance()
                             : Hindrance{.kind = Hindrance::Kind::InTheWay, .obstacles = obstacles};
  }

  Verdict verdictOnHeld(int edit) const {
    if (!mEffects[edit].fallsShort || mEdits[edit].action != Edit::Action::Show)
      return {};
    std::vector<Span> held;
    for (const Demand &demand : mEffects[edit].demands)
      held.push_back(demand.span);
    held = merged(std::move(held));
    return {
        .kind = Verdict::Kind::HoldsInPart, .held = held, .hindrance = obstaclesOutside(held, mEdits[edit])};
  }

  Verdict verdictOn(int edit) {
    mControl.throwIfCancelled();
    if (isHeld(edit))
      return verdictOnHeld(edit);
    if (asksForNothing(edit))
      return {.kind = Verdict::Kind::CannotHold, .hindrance = hindranceToNamesOf(mEdits[edit])};
    if (!mChecker.isSpent() && !mChecker.exampleOf({edit}))
      return {.kind = Verdict::Kind::CannotHold, .hindrance = hindranceToDemandsOf(edit)};
    if (const int winner = plainWinnerOver(edit); winner >= 0)
      return {.kind = Verdict::Kind::Overruled, .winner = winner};
    if (mChecker.isSpent())
      return {.kind = Verdict::Kind::NotJudged};
    // The edit holds alone, but not with all that hold. The winner is the first of those with which it no
    // longer does.
    std::size_t holdsWith = 0;
    std::size_t failsWith = mHeld.size();
    while (holdsWith + 1 < failsWith) {
      const std::size_t count = (holdsWith + failsWith) / 2;
      if (mChecker.exampleOf(bothOf(std::span(mHeld).first(count), {&edit, 1})))
        holdsWith = count;
      else
        failsWith = count;
    }
    return {.kind = Verdict::Kind::Overruled, .winner = mHeld.at(failsWith - 1)};
  }

  const Instance &mInstance;
  const std::vector<Edit> &mEdits;
  const Rules &mRules;
  const Control &mControl;
  std::vector<EditEffect> mEffects;
  std::vector<std::vector<int>> mContradictions;
  Showings mPins;
  EditChecker mChecker;
  std::vector<State> mStates;
  /// These are the edits that hold, in the order in which they were admitted.
  std::vector<int> mHeld;
  /// This schedule meets the demands of the edits that hold.
  Showings mExample;
};

} // namespace

EditedInstance applyEditsWithin(double timeLimit, const Instance &instance, const std::vector<Edit> &edits,
                                const Rules &rules, const std::string &workerPath, const Showings &kept,
                                const Control &control) {
  return EditJudge(instance, edits, rules, workerPath, timeLimit, control).judge(kept);
}

EditedInstance applyEdits(const Instance &instance, const std::vector<Edit> &edits, const Rules &rules,
                          const std::string &workerPath, const Showings &kept, const Control &control) {
  return applyEditsWithin(HUGE_VAL, instance, edits, rules, workerPath, kept, control);
}

} // namespace tl
