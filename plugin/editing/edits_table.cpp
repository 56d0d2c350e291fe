#include "plugin/editing/edits_table.h"

#include "processing/animation/layer_fields.h"
#include "processing/film/edits/edits_layer.h"
#include "processing/input/source/label_key.h"

#include <qgsmemoryproviderutils.h>

namespace tl {
namespace {

bool replaces(const EditRow &edit, const EditRow &old) {
  const bool isPlace = edit.action == Edit::Action::Place;
  if (old.about != edit.about || old.note != edit.note || (old.action == Edit::Action::Place) != isPlace)
    return false;
  if (isPlace)
    return old.span == edit.span;
  const bool coversItsTime = edit.span.value_or(Span::always()).contains(old.span.value_or(Span::always()));
  return coversItsTime && (old.pointer == edit.pointer || !edit.pointer);
}

} // namespace

EditsTable::EditsTable(QgsVectorLayer &layer)
    : mFields(layer.dataProvider()->fields()), mRows(editsLayer::rowsOf(layer)) {
  understand();
}

EditsTable::EditsTable(const EditRows &edits) {
  for (const EditRow &edit : edits) {
    // In the panel's table, a key with a feature's number is checked against the note, which is taken for the
    // label's text. The user's remark would fail that check.
    EditRow copy = edit;
    if (!copy.about.key.isEmpty() && !LabelKey(copy.about.key).hasHashes())
      copy.note.clear();
    mRows << rowOf(copy);
  }
  understand();
}

bool EditsTable::isAsIn(QgsVectorLayer &layer) const {
  return layer.dataProvider()->fields().names() == mFields.names() &&
         std::ranges::equal(editsLayer::rowsOf(layer), mRows, {}, &QgsFeature::attributes,
                            &QgsFeature::attributes);
}

QStringList EditsTable::missingColumns() const {
  QStringList missing;
  for (const QString &name : editFields().names()) {
    if (mFields.lookupField(name) < 0)
      missing << name;
  }
  return missing;
}

QgsFeature EditsTable::rowOf(const EditRow &edit) const {
  QgsFeature row(mFields);
  const QStringList names = editFields().names();
  const QgsAttributes cells = cellsOf(edit);
  for (int column = 0; column < names.size(); ++column)
    row.setAttribute(names[column], cells[column]);
  return row;
}

void EditsTable::understand() {
  // The rows of a new layer in memory are numbered from 1.
  const std::unique_ptr<QgsVectorLayer> numbered(
      QgsMemoryProviderUtils::createMemoryLayer(Text::tr("Label edits"), mFields));
  QgsFeatureList copies = mRows;
  numbered->dataProvider()->addFeatures(copies);
  mEdits.clear();
  mFaults.clear();
  try {
    TableSource source(*numbered);
    mEdits = readEdits(source, {}, nullptr, &mFaults);
  } catch (const QgsProcessingException &error) {
    mFaults << error.what();
  }
  for (EditRow &edit : mEdits) {
    edit.title = Text::tr("Edit %1").arg(edit.number);
    edit.noteIsText = true;
  }
}

/// A click writes a key with the label's text as the note, and leaves the user's own columns empty.
bool EditsTable::isFromClick(const EditRow &edit) const {
  const QgsFeature &row = mRows[int(edit.number) - 1];
  const QgsFields ours = editFields();
  for (int column = 0; column < mFields.count(); ++column) {
    if (ours.lookupField(mFields.at(column).name()) < 0 && !isBlank(row.attribute(column)))
      return false;
  }
  return !edit.about.key.isEmpty();
}

EditsTable EditsTable::with(const EditRow &edit) const {
  EditsTable changed = *this;
  for (auto old = mEdits.rbegin(); old != mEdits.rend(); ++old) {
    if (replaces(edit, *old) && isFromClick(*old))
      changed.mRows.removeAt(int(old->number) - 1);
  }
  changed.mRows << rowOf(edit);
  changed.understand();
  return changed;
}

EditsTable EditsTable::without(qint64 number) const {
  EditsTable changed = *this;
  if (number >= 1 && number <= mRows.size())
    changed.mRows.removeAt(int(number) - 1);
  changed.understand();
  return changed;
}

} // namespace tl
