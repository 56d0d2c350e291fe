#pragma once

#include <QStringList>
#include <optional>

namespace tl {

/// A key names one thing of one source in every plan. It is written `table:thing`, where the thing is one of
/// these:
///
/// - for a moving point, its track id; and for a street or a basemap's label, its text;
/// - for any other feature, a hash of its shape and one of its values, as in `places:3f9a1c07be.77d01e5a42`.
///   Either hash still finds the feature after the other has changed, unless a star behind it says that
///   other features of the layer share it;
/// - in the formats before 4, the feature's id.
///
/// Where two sources of a film have tables of one name, what tells them apart stands in front:
/// `[2023]places:…`.
class LabelKey {
public:
  explicit LabelKey(const QString &text);

  static QString of(const QString &table, const QString &thing) { return table + ':' + thing; }
  static QString qualified(const QString &table, QString qualifier) {
    return '[' + qualifier.remove(']') + ']' + table;
  }

  /// This is empty for most keys.
  const QString &qualifier() const { return mQualifier; }
  /// Returns the key without its qualifier and its stars, which both depend on other features than its own.
  const QString &plain() const { return mPlain; }
  bool hasHashes() const { return !mHashes.isEmpty(); }
  /// Returns the table of a key that has hashes, and else nothing.
  const QString &tableOfHashes() const { return mTable; }
  /// Returns both hashes without the table, or nothing.
  const QString &hashes() const { return mHashes; }
  /// Returns a text for each hash that no other feature of the layer shares. Two keys that have one of these
  /// texts in common name the same feature.
  const QStringList &uniqueParts() const { return mUniqueParts; }
  /// Returns the key that the feature with this id had before format 4, or nothing if that was the same.
  QString legacy(const QString &featureId) const { return hasHashes() ? of(mTable, featureId) : QString(); }

  /// Returns whether the two keys are about different sources, as far as their qualifiers tell.
  bool hasOtherSourceThan(const LabelKey &other) const {
    return !mQualifier.isEmpty() && !other.mQualifier.isEmpty() && mQualifier != other.mQualifier;
  }

private:
  QString mQualifier;
  QString mPlain;
  QString mTable;
  QString mHashes;
  QStringList mUniqueParts;
};

} // namespace tl
