#pragma once

namespace tl {

/// A swap puts a result that is whole in the place of an older one. All of a run's swaps pass each stage
/// before any begins the next, and one that is destroyed before it is settled puts the older result back.
class Swap {
public:
  Swap() = default;
  Swap(const Swap &) = delete;
  Swap &operator=(const Swap &) = delete;
  virtual ~Swap() = default;

  /// Makes the last checks and does all slow work, while the older result is untouched.
  virtual void prepare() = 0;
  /// Leaves a note by which later runs know if this one is killed before all swaps are settled.
  virtual void announce() {}
  /// Puts the new result in place, in a way that can still be taken back.
  virtual void swapIn() = 0;
  /// Makes the swap final.
  virtual void settle() = 0;
};

} // namespace tl
