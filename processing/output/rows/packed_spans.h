#pragma once

#include "core/model/instance.h"

#include <QStringList>

#include <optional>

/// Lists of spans as the text of one cell.
namespace tl {

/// Returns the spans in seconds, such as "0.000..0.512 9.200..10.000".
QString spansText(const SpanSet &spans);
/// Returns nothing if the text is no such list.
std::optional<SpanSet> spansIn(const QString &text);

/// Returns the overlaps of a conflict, in texts of at most `longest` letters. Times count from the conflict's
/// start.
QStringList packedOverlaps(const Instance &instance, int conflict, int longest);
/// Adds the overlaps in such a text, with the labels of `whole`. Returns false if the text is damaged.
bool unpackOverlaps(const QByteArray &text, const LabelConflict &whole, std::vector<LabelConflict> &found);

} // namespace tl
