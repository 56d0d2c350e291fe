#include "processing/input/tables/name_column.h"

#include "processing/input/values/column_survey.h"
#include "processing/input/values/values.h"

#include <qgsvectorlayerutils.h>

namespace tl {
namespace {

/// The columns are judged by this many rows.
constexpr int kRowsForNames = 500;
/// Texts with more characters than this, on average, are descriptions.
constexpr int kLongestUsualName = 50;

/// These are the kinds of columns that can name a row, the best first.
enum class NameKind { Names, Codes, OtherValues, None };

struct NameCandidate {
  NameKind kind = NameKind::None;
  /// This is true if most rows have a value of their own, which those of a category do not.
  bool tellsRowsApart = false;
  QgsField field;
};

bool isCoordinate(const Header &header) {
  return header.says(Word::Longitude) || header.says(Word::Latitude) || header.name().isJust(Word::PlainX) ||
         header.name().isJust(Word::PlainY);
}

/// Row numbers are whole and rise. They count from 0 or 1 without a gap, or else their header tells.
bool areRowNumbers(const Header &header, const QStringList &values) {
  std::vector<qint64> numbers;
  numbers.reserve(values.size());
  for (const QString &value : values) {
    bool isWhole = false;
    numbers.push_back(value.toLongLong(&isWhole));
    if (!isWhole)
      return false;
  }
  const bool rise = std::ranges::adjacent_find(numbers, std::greater_equal()) == numbers.end();
  const bool count = numbers.front() <= 1 && numbers.back() - numbers.front() + 1 == qint64(numbers.size());
  return rise && (count || header.isEmpty() || header.says(Word::Identifier) || header.says(Word::Counter) ||
                  header.says(Word::Unnamed));
}

NameKind nameKindOf(const ColumnSurvey &survey, const QStringList &values) {
  const QString all = values.join(QString());
  const auto letters = std::ranges::count_if(all, [](QChar character) { return character.isLetter(); });
  const auto digits = std::ranges::count_if(all, [](QChar character) { return character.isDigit(); });
  const bool isShortText = survey.holds == ColumnSurvey::Holds::Other &&
                           all.size() <= kLongestUsualName * values.size() && !all.contains("://");
  if (survey.header.isJust(Word::EditName) || survey.header.isJust(Word::EditText))
    return NameKind::Names;
  if (isShortText && letters > digits && all.size() > values.size()) {
    const bool isId = survey.header.endsWith(Word::Identifier) && !survey.says(Word::EditName);
    return isId ? NameKind::Codes : NameKind::Names;
  }
  if (isCoordinate(survey.header) || survey.says(Word::Position) || survey.says(Word::Hemisphere) ||
      areRowNumbers(survey.header, values))
    return NameKind::None;
  return isShortText || survey.says(Word::Identifier) || survey.header.isJust(Word::TripByItself)
             ? NameKind::Codes
             : NameKind::OtherValues;
}

NameCandidate candidateOf(const QgsField &field, int column, const QgsFeatureList &rows) {
  QStringList values;
  for (const QgsFeature &row : rows) {
    if (!isBlank(row.attribute(column)))
      values << idOf(row.attribute(column));
  }
  if (values.isEmpty())
    return {.kind = NameKind::None, .tellsRowsApart = false, .field = field};
  return {.kind = nameKindOf(ColumnSurvey(field, column, rows), values),
          .tellsRowsApart = 2 * QSet<QString>(values.begin(), values.end()).size() > rows.size(),
          .field = field};
}

} // namespace

QString displayNameOf(const QgsVectorLayer &table, const std::vector<int> &positionColumns) {
  QgsFeatureList rows;
  QgsFeatureIterator features = table.getFeatures(QgsFeatureRequest().setLimit(kRowsForNames));
  for (QgsFeature row; features.nextFeature(row);)
    rows << row;
  if (rows.isEmpty())
    return table.displayExpression();
  std::vector<NameCandidate> candidates;
  for (int column = 0; column < table.fields().count(); ++column) {
    if (std::ranges::count(positionColumns, column) == 0)
      candidates.push_back(candidateOf(table.fields().at(column), column, rows));
  }
  std::ranges::stable_sort(candidates, {}, [](const NameCandidate &candidate) {
    return std::pair(candidate.kind, !candidate.tellsRowsApart);
  });
  if (candidates.empty() || candidates.front().kind == NameKind::None)
    return kNoDisplayName;
  // Among the columns of the best kind, QGIS prefers a header such as “name” or “title”, and else the first.
  QgsFields best;
  for (const NameCandidate &candidate : candidates) {
    if (candidate.kind == candidates.front().kind)
      best.append(candidate.field);
  }
  return QgsExpression::quotedColumnRef(QgsVectorLayerUtils::guessFriendlyIdentifierField(best));
}

} // namespace tl
