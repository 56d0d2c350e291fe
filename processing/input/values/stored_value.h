#pragma once

#include <QVariant>

namespace tl {

/// Holds the result of an expression as a number or a text, which every file format can store.
class StoredValue {
public:
  enum class Kind { Null, Integer, Number, Text, DateTime, Date, Time, Interval, Geometry, Json };

  StoredValue() = default;
  explicit StoredValue(const QVariant &value);

  Kind kind() const { return mKind; }
  const QVariant &cell() const { return mCell; }
  QString text() const { return mCell.toString(); }
  bool operator==(const StoredValue &other) const { return mKind == other.mKind && text() == other.text(); }

  /// Returns the kind of a column that can hold values of both kinds.
  static Kind common(Kind first, Kind second);
  /// Returns an expression that makes the original value again. `cell` is the expression for the stored one.
  static QString restored(Kind kind, const QString &cell);

private:
  Kind mKind = Kind::Null;
  QVariant mCell;
};

} // namespace tl
