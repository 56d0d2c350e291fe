#pragma once

#include <qgsrulebasedlabeling.h>

namespace tl {

/// This is a copy of any labeling as a tree of rules. The rules that have settings are numbered.
class RuleTree {
public:
  using Rule = QgsRuleBasedLabeling::Rule;

  /// A null labeling gives a tree with no rules.
  explicit RuleTree(const QgsAbstractVectorLayerLabeling *labeling);
  explicit RuleTree(const QgsPalLayerSettings &settings);
  RuleTree(const RuleTree &other) : RuleTree(other.mLabeling.get()) {}
  RuleTree &operator=(const RuleTree &) = delete;

  int size() const { return int(mRules.size()); }
  Rule &rule(int index) const { return *mRules[index]; }
  QgsPalLayerSettings &settings(int index) const { return *mRules[index]->settings(); }
  Rule &root() const { return *mLabeling->rootRule(); }
  const QgsRuleBasedLabeling &labeling() const { return *mLabeling; }

private:
  void adopt(const QgsPalLayerSettings *settings);
  void number();

  std::unique_ptr<QgsRuleBasedLabeling> mLabeling;
  std::vector<Rule *> mRules;
};

} // namespace tl
