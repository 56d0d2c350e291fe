#include "processing/labels/typesetting/rule_tree.h"

namespace tl {

RuleTree::RuleTree(const QgsAbstractVectorLayerLabeling *labeling) {
  if (const auto *rules = dynamic_cast<const QgsRuleBasedLabeling *>(labeling)) {
    mLabeling.reset(rules->clone());
  } else {
    const QgsPalLayerSettings settings = labeling ? labeling->settings() : QgsPalLayerSettings();
    adopt(labeling ? &settings : nullptr);
  }
  number();
}

RuleTree::RuleTree(const QgsPalLayerSettings &settings) {
  adopt(&settings);
  number();
}

void RuleTree::adopt(const QgsPalLayerSettings *settings) {
  mLabeling = std::make_unique<QgsRuleBasedLabeling>(std::make_unique<Rule>(nullptr).release());
  if (settings)
    root().appendChild(
        std::make_unique<Rule>(std::make_unique<QgsPalLayerSettings>(*settings).release()).release());
}

void RuleTree::number() {
  for (Rule *rule : root().descendants() + QList{&root()}) {
    if (rule->settings())
      mRules.push_back(rule);
  }
}

} // namespace tl
