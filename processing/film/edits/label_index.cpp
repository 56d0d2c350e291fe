#include "processing/film/edits/label_index.h"

#include <QRegularExpression>

namespace tl {

LabelIndex::LabelIndex(FilmLabels labels, const QgsCoordinateTransformContext &transforms)
    : mLabels(std::move(labels)), mFromDegrees(wgs84(), mLabels.crs, transforms),
      mFacts(instance().labelCount()) {
  for (int index = 0; index < instance().size(); ++index) {
    std::vector<LabelFacts> &known = mFacts[instance().presences()[index].label];
    for (const LabelLook &look : presence(index).looks) {
      if (LabelFacts facts = LabelFacts::of(presence(index), look); std::ranges::count(known, facts) == 0)
        known.push_back(std::move(facts));
    }
  }
}

QString LabelIndex::nameOf(int label) const {
  const LabelFacts &facts = mFacts[label].front();
  const int street = instance().presences()[instance().presencesOf(label).front()].street;
  return !facts.key.isEmpty()       ? facts.key
         : street >= 0              ? QStringLiteral("street %1").arg(street)
         : !facts.feature.isEmpty() ? facts.layer + ' ' + facts.feature
                                    : facts.id;
}

const LabelIndex::Finders &LabelIndex::finders() const {
  std::call_once(mFindersAreFilled, [this] {
    for (int label = 0; label < std::ssize(mFacts); ++label) {
      for (const LabelFacts &facts : mFacts[label])
        mFinders.inView.add(label, facts);
    }
    for (int index = 0; index < std::ssize(mLabels.leftOut); ++index)
      mFinders.leftOut.add(index, mLabels.leftOut[index].facts);
  });
  return mFinders;
}

const LabelFinder &LabelIndex::finderOfRows() const {
  std::call_once(mFinderOfRowsIsFilled, [this] {
    for (const auto &[label, thing] : mLabels.rowsOfLabels) {
      if (mFacts[label].empty())
        continue;
      LabelFacts facts = mFacts[label].front();
      facts.track = thing->id;
      mFinderOfRows.add(label, facts);
      // People call “Holm 42%” just “Holm”.
      static const QRegularExpression kAfterName(R"([\s:,(+-]*\d.*|\n.*)",
                                                 QRegularExpression::DotMatchesEverythingOption);
      facts.text.remove(kAfterName);
      mFinderOfRows.add(label, facts);
      for (const auto &[feature, text] : thing->rows) {
        facts.feature = QString::number(feature);
        facts.text = text;
        mFinderOfRows.add(label, facts);
      }
    }
  });
  return mFinderOfRows;
}

LabelIndex::Names LabelIndex::namesIn(const EditRow &row) const {
  LabelFinder::Found found = finders().inView.find(row);
  if (found.items.empty()) {
    if (LabelFinder::Found ofRows = finderOfRows().find(row); !ofRows.items.empty())
      found = std::move(ofRows);
  }
  Names names{.labels = {}, .isUnsure = found.isUnsure};
  std::map<QString, std::size_t> positions;
  for (const int label : found.items) {
    const auto [position, isNew] = positions.emplace(nameOf(label), names.labels.size());
    if (isNew)
      names.labels.emplace_back();
    names.labels[position->second].push_back(label);
  }
  return names;
}

bool LabelIndex::needsThinnedLabel(const EditRow &row) const {
  if (row.action == Edit::Action::Hide || !row.isAboutOneName() || mLabels.leftOut.empty())
    return false;
  return std::ranges::any_of(finders().leftOut.find(row).items, [&](int index) {
    return mLabels.leftOut[index].span.overlaps(row.span.value_or(Span::always()));
  });
}

} // namespace tl
