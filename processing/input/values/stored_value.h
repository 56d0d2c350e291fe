#pragma once

#include <QVariant>

namespace tl {

/// A result of an expression as a number or a text, which every format can hold.
class StoredValue {
public:
  enum class Kind { Null, Integer, Number, Text, DateTime, Date, Time, Interval, Geometry, Json };

  StoredValue() = default;
  explicit StoredValue(const QVariant &value);

  Kind kind() const { return mKind; }
  const QVariant &cell() const { return mCell; }
  QString text() const { return mCell.toString(); }
  bool operator==(const StoredValue &other) const { return mKind == other.mKind && text() == other.text(); }

  /// The kind of a column that holds both.
  static Kind common(Kind first, Kind second);
  /// The expression that makes the value again from that of its cell.
  static QString restored(Kind kind, const QString &cell);

private:
  Kind mKind = Kind::Null;
  QVariant mCell;
};

} // namespace tl
