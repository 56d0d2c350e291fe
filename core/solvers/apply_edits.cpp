#include "core/solvers/apply_edits.h"

#include "core/solvers/proof/example.h"

namespace tl {
namespace {

class EditJudge {
public:
  EditJudge(const Instance &instance, const std::vector<Edit> &edits, const Rules &rules,
            const std::string &workerPath, const Control &control)
      : mInstance(instance), mEdits(edits), mRules(rules), mWorkers(workerPath), mControl(control) {
    for (const Edit &edit : edits)
      mEffects.push_back(effectOf(edit, instance, rules));
    for (int p = 0; p < instance.size(); ++p) {
      if (instance.presences()[p].pinned)
        mPins.push_back({p, instance.presences()[p].span});
    }
  }

  EditedInstance judge(const Showings &kept) {
    std::vector<int> laterFirst;
    for (int edit = int(mEdits.size()); edit-- > 0;) {
      if (mEdits[edit].action != Edit::Action::Show || !mEffects[edit].demands.empty())
        laterFirst.push_back(edit);
    }
    admit(laterFirst);
    // An earlier `Hide` may have given one of them the cause that it lacked, or lifted a pin.
    for (const int edit : laterFirst) {
      if (!isHeld(edit) && std::ranges::any_of(mHeld, [&](int other) {
            return other < edit && !mEffects[other].closures.empty();
          }))
        admit({&edit, 1});
    }
    Amendment all = amendmentOf(mHeld);
    for (const int edit : mHeld) {
      if (mEdits[edit].action == Edit::Action::Place)
        std::ranges::copy(softDemandsToMove(mEdits[edit], kept, mInstance, mRules),
                          std::back_inserter(all.demands));
    }
    EditedInstance result{mInstance.amendedBy(all), {}};
    for (int edit = 0; edit < int(mEdits.size()); ++edit)
      result.verdicts.push_back(verdictOn(edit));
    return result;
  }

private:
  bool isHeld(int edit) const { return std::ranges::count(mHeld, edit) > 0; }

  /// In the order of the edits, whatever that of the list.
  Amendment amendmentOf(std::vector<int> edits) const {
    std::ranges::sort(edits);
    Amendment all;
    for (const int edit : edits) {
      std::ranges::copy(mEffects[edit].closures, std::back_inserter(all.closures));
      std::ranges::copy(mEffects[edit].demands, std::back_inserter(all.demands));
    }
    return all;
  }

  bool holdTogether(std::span<const int> some, std::span<const int> more) {
    std::vector<int> all(some.begin(), some.end());
    for (const int edit : more) {
      if (std::ranges::any_of(
              all, [&](int other) { return leaveNoPlace(mEdits[edit], mEdits[other], mInstance); }))
        return false;
      all.push_back(edit);
    }
    const Amendment amendment = amendmentOf(all);
    return amendment.demands.empty() ||
           exampleFor(mInstance.amendedBy(amendment), mRules, mWorkers, mControl);
  }

  /// Most edits hold, so halving needs far fewer checks than taking them one by one.
  void admit(std::span<const int> edits) {
    if (holdTogether(mHeld, edits)) {
      mHeld.insert(mHeld.end(), edits.begin(), edits.end());
    } else if (edits.size() > 1) {
      admit(edits.first(edits.size() / 2));
      admit(edits.subspan(edits.size() / 2));
    }
  }

  /// Of the first of its demands that has one that the user can do something about.
  Hindrance hindranceTo(int edit) const {
    Hindrance found{Hindrance::Kind::NoCause};
    for (const Demand &demand : mEffects[edit].demands) {
      if (found.kind == Hindrance::Kind::NoCause)
        found = hindranceOf(demand.presences, demand.span, mInstance, mPins, mRules);
    }
    if (!mEffects[edit].demands.empty())
      return found;
    found.kind = Hindrance::Kind::NotInView;
    for (const std::vector<int> &name : mEdits[edit].names) {
      for (const int label : name) {
        for (const int p : mInstance.presencesOf(label)) {
          const Span span =
              mInstance.presences()[p].span.intersection(mEdits[edit].span.value_or(Span::always()));
          if (const Hindrance own = span.empty() ? found : hindranceOf({p}, span, mInstance, mPins, mRules);
              own.kind > found.kind)
            found = own;
        }
      }
    }
    return found;
  }

  Verdict verdictOn(int edit) {
    const EditEffect &effect = mEffects[edit];
    if (isHeld(edit)) {
      std::vector<Span> held;
      for (const Demand &demand : effect.demands)
        held.push_back(demand.span);
      return effect.fallsShort && mEdits[edit].action == Edit::Action::Show
                 ? Verdict{Verdict::Kind::HoldsInPart, merged(held)}
                 : Verdict();
    }
    const bool asksForNothing = mEdits[edit].action == Edit::Action::Show && effect.demands.empty();
    if (asksForNothing || !holdTogether({}, {&edit, 1}))
      return {Verdict::Kind::CannotHold, {}, -1, hindranceTo(edit)};
    // The first of the others with which it no longer holds.
    const auto winner = std::partition_point(mHeld.begin(), mHeld.end() - 1, [&](const int &last) {
      return holdTogether({mHeld.data(), &last + 1}, {&edit, 1});
    });
    return {Verdict::Kind::Overruled, {}, *winner};
  }

  const Instance &mInstance;
  const std::vector<Edit> &mEdits;
  const Rules &mRules;
  WorkerPool mWorkers;
  const Control &mControl;
  std::vector<EditEffect> mEffects;
  Showings mPins;
  std::vector<int> mHeld; ///< The later first.
};

} // namespace

EditedInstance applyEdits(const Instance &instance, const std::vector<Edit> &edits, const Rules &rules,
                          const std::string &workerPath, const Showings &kept, const Control &control) {
  return EditJudge(instance, edits, rules, workerPath, control).judge(kept);
}

} // namespace tl
