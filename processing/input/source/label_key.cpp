#include "processing/input/source/label_key.h"

#include <QRegularExpression>

namespace tl {

LabelKey::LabelKey(const QString &text) : mPlain(text) {
  if (const auto end = text.indexOf(']'); text.startsWith('[') && end > 0) {
    mQualifier = text.mid(1, end - 1);
    mPlain = text.mid(end + 1);
  }
  static const QRegularExpression kHashes(R"(:([0-9a-f]{10})(\*?)\.([0-9a-f]{10})(\*?)$)");
  const QRegularExpressionMatch match = kHashes.match(mPlain);
  if (!match.hasMatch())
    return;
  const QString shape = match.captured(1);
  const QString values = match.captured(3);
  mTable = mPlain.left(match.capturedStart());
  mHashes = shape + '.' + values;
  mPlain = of(mTable, mHashes);
  if (match.capturedLength(2) == 0)
    mUniqueParts << of(mTable, shape + '.');
  if (match.capturedLength(4) == 0)
    mUniqueParts << of(mTable, '.' + values);
}

} // namespace tl
