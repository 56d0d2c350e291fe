#include "processing/input/maplibre/gl_expression.h"

#include <qgsexpression.h>
#include <qgsmapboxglstyleconverter.h>

#include <QRegularExpression>

namespace tl {
namespace {

/// This opens the parts of QGIS's converter that deal with one expression.
class QgisConverter : public QgsMapBoxGlStyleConverter {
public:
  static QString expressionOf(const QVariantList &json) {
    QgsMapBoxGlStyleConversionContext context;
    return parseExpression(json, context);
  }

  static QString numberOf(const QVariant &json) {
    QgsMapBoxGlStyleConversionContext context;
    double first = 1;
    const QgsProperty property =
        json.userType() == QMetaType::QVariantMap
            ? parseInterpolateByZoom(json.toMap(), context, 1, &first)
            : parseValueList(json.toList(), PropertyType::Numeric, context, 1, 255, nullptr, &first);
    // QGIS's expression has no value below the first stop.
    return QStringLiteral("coalesce(%1, %2)").arg(property.expressionString(), QString::number(first));
  }
};

bool isArray(const QVariant &json) {
  return json.userType() == QMetaType::QVariantList || json.userType() == QMetaType::QStringList;
}

bool isString(const QVariant &json) {
  return json.userType() == QMetaType::QString;
}

/// Returns what each branch of a `case`, a `match` or a `step` gives. It is empty for any other operator.
QVariantList branchesOf(const QVariantList &call) {
  const QString name = call.value(0).toString();
  if (name != "case" && name != "match" && name != "step")
    return {};
  QVariantList branches;
  for (qsizetype index = name == "match" ? 3 : 2; index < call.size(); index += 2)
    branches << call[index];
  if (name != "step")
    branches << call.last();
  return branches;
}

class Translator {
public:
  explicit Translator(QStringList sprites) : mSprites(std::move(sprites)) {}

  bool knowsAll() const { return mKnowsAll; }

  QString of(const QVariant &json) {
    if (!isArray(json))
      return QgsExpression::quotedValue(json);
    const QVariantList arguments = json.toList().mid(1);
    const QString name = json.toList().value(0).toString();
    for (const auto kind :
         {&Translator::lookup, &Translator::test, &Translator::choice, &Translator::function}) {
      if (QString text = (this->*kind)(name, arguments); !text.isEmpty())
        return text;
    }
    mKnowsAll = false;
    return "NULL";
  }

private:
  // Each of the next four functions translates one kind of operators, and returns an empty text for others.

  QString lookup(const QString &name, const QVariantList &arguments) {
    const QVariant first = arguments.value(0);
    if (name == "get" && arguments.size() == 1 && isString(first))
      return QgsExpression::quotedColumnRef(first.toString());
    if (name == "geometry-type")
      return "\"_geom_type\"";
    if (name == "zoom")
      return "@vector_tile_zoom";
    if (name == "literal" && !isArray(first))
      return QgsExpression::quotedValue(first);
    if (name == "image")
      return QStringLiteral("CASE WHEN %1 THEN %2 END")
          .arg(isAmong(of(first), QVariant(mSprites).toList()), of(first));
    if (name == "var")
      return mVariables.value(first.toString());
    if (name != "let" || arguments.isEmpty())
      return {};
    for (qsizetype index = 0; index + 2 < arguments.size(); index += 2)
      mVariables.insert(arguments[index].toString(), of(arguments[index + 1]));
    return of(arguments.last());
  }

  QString test(const QString &name, const QVariantList &arguments) {
    if (name == "all" || name == "any")
      return arguments.isEmpty() ? of(name == "all")
                                 : '(' + each(arguments).join(name == "all" ? " AND " : " OR ") + ')';
    if (name == "none" || name == "!in" || name == "!has")
      return "(NOT " + test(name == "none" ? "any" : name.mid(1), arguments) + ')';
    if (name == "!" && arguments.size() == 1)
      return "(NOT " + of(arguments.value(0)) + ')';
    if (name == "is-supported-script")
      return "TRUE";
    if (name == "has")
      return '(' + subjectOf(arguments) + " IS NOT NULL)";
    if (name == "==" || name == "!=")
      return '(' + subjectOf(arguments) + (name == "==" ? " IS " : " IS NOT ") + of(arguments.value(1)) + ')';
    if (name == "<" || name == "<=" || name == ">" || name == ">=")
      return QStringLiteral("coalesce(%1 %2 %3, FALSE)")
          .arg(subjectOf(arguments), name, of(arguments.value(1)));
    if (name != "in")
      return {};
    const QVariantList second = arguments.value(1).toList();
    if (second.isEmpty())
      return isAmong(subjectOf(arguments), arguments.mid(1));
    if (second.front() == "literal" && isArray(second.value(1)))
      return isAmong(of(arguments.front()), second[1].toList());
    return QStringLiteral("coalesce(strpos(%1, %2) > 0, FALSE)").arg(of(second), of(arguments.front()));
  }

  QString choice(const QString &name, const QVariantList &arguments) {
    QStringList cases;
    QVariant otherwise = arguments.value(arguments.size() - 1);
    const auto when = [&](const QString &condition, const QVariant &result) {
      return QStringLiteral("WHEN %1 THEN %2").arg(condition, of(result));
    };
    if (name == "case") {
      for (qsizetype index = 0; index + 2 < arguments.size(); index += 2)
        cases << when(of(arguments[index]), arguments[index + 1]);
    } else if (name == "match") {
      for (qsizetype index = 1; index + 2 < arguments.size(); index += 2) {
        const QVariantList values =
            isArray(arguments[index]) ? arguments[index].toList() : arguments.mid(index, 1);
        cases << when(isAmong(of(arguments.front()), values), arguments[index + 1]);
      }
    } else if (name == "step") {
      otherwise = arguments.value(1);
      for (qsizetype index = 2; index + 1 < arguments.size(); index += 2)
        cases.prepend(when(of(arguments.front()) + " >= " + of(arguments[index]), arguments[index + 1]));
    } else {
      return {};
    }
    return cases.isEmpty() ? of(otherwise)
                           : QStringLiteral("CASE %1 ELSE %2 END").arg(cases.join(' '), of(otherwise));
  }

  QString function(const QString &name, const QVariantList &all) {
    static const QMap<QString, QString> kFunctions{
        {"coalesce", "coalesce(%1)"},
        {"string", "coalesce(%1)"},
        {"number", "coalesce(%1)"},
        {"boolean", "coalesce(%1)"},
        {"concat", "concat(%1)"},
        {"format", "concat(%1)"},
        {"to-string", "concat(%1)"},
        {"to-number", "try(to_real(coalesce(%1, 0)), 0)"},
        {"upcase", "upper(%1)"},
        {"downcase", "lower(%1)"},
        {"length", "length(concat(%1))"},
        {"round", "round(%1)"},
        {"floor", "floor(%1)"},
        {"ceil", "ceil(%1)"},
        {"abs", "abs(%1)"},
        {"min", "min(%1)"},
        {"max", "max(%1)"},
        {"typeof",
         "CASE WHEN %1 IS NULL THEN 'null' WHEN try(to_real(%1)) IS NULL THEN 'string' ELSE 'number' END"}};
    // The parts of a formatted text are each followed by their font, which a label of QGIS cannot change.
    QVariantList arguments;
    std::ranges::copy_if(all, std::back_inserter(arguments),
                         [](const QVariant &part) { return part.userType() != QMetaType::QVariantMap; });
    if (kFunctions.contains(name))
      return kFunctions[name].arg(each(arguments).join(", "));
    if (name == "-" && arguments.size() == 1)
      return "(0 - " + of(arguments.front()) + ')';
    if (name.size() == 1 && QStringLiteral("+-*/%^").contains(name))
      return '(' + each(arguments).join(' ' + name + ' ') + ')';
    return {};
  }

  QStringList each(const QVariantList &arguments) {
    QStringList texts;
    for (const QVariant &argument : arguments)
      texts << of(argument);
    return texts;
  }

  /// Returns what a comparison is about. In the older form of filters, that is a field's bare name.
  QString subjectOf(const QVariantList &arguments) {
    const QVariant subject = arguments.value(0);
    if (!isString(subject) || isArray(arguments.value(1)))
      return of(subject);
    return QgsExpression::quotedColumnRef(subject == "$type" ? "_geom_type" : subject.toString());
  }

  QString isAmong(const QString &subject, const QVariantList &values) {
    return values.isEmpty()
               ? "FALSE"
               : QStringLiteral("coalesce(%1 IN (%2), FALSE)").arg(subject, each(values).join(", "));
  }

  QStringList mSprites;
  QMap<QString, QString> mVariables;
  bool mKnowsAll = true;
};

/// QGIS would take the zoom in a filter or a text for a field of that name.
bool asksForZoom(const QVariant &json) {
  const QVariantList call = isArray(json) ? json.toList() : QVariantList();
  return call == QVariantList{"zoom"} || std::ranges::any_of(call, asksForZoom);
}

QVariant withoutStops(const QVariantMap &function) {
  const QVariantList input =
      function.contains("property") ? QVariantList{"get", function["property"]} : QVariantList{"zoom"};
  if (function["type"] == "identity")
    return input;
  const bool isMatch = function["type"] == "categorical";
  QVariantList call{isMatch ? "match" : "step", input};
  for (const QVariant &stop : function["stops"].toList())
    call << stop.toList().value(0) << withoutTokensAndStops(stop.toList().value(1));
  if (isMatch)
    call << function.value("default", "");
  else if (call.size() > 2)
    // The first value also holds below its stop.
    call.removeAt(2);
  return call;
}

} // namespace

QVariant withoutTokensAndStops(const QVariant &value) {
  if (value.userType() == QMetaType::QVariantMap)
    return withoutStops(value.toMap());
  if (!isString(value) || !value.toString().contains('{'))
    return value;
  QVariantList call{"concat"};
  // The parts are in turn plain text and a field's name.
  bool isField = false;
  for (const QString &part : value.toString().split(QRegularExpression("[{}]"))) {
    call << (isField ? QVariant(QVariantList{"get", part}) : QVariant(part));
    isField = !isField;
  }
  return call;
}

bool isSafeForQgis(const QVariant &value) {
  if (value.userType() == QMetaType::QVariantMap)
    return std::ranges::all_of(value.toMap(), isSafeForQgis);
  const QVariantList call = isArray(value) ? value.toList() : QVariantList();
  const QString name = call.value(0).toString();
  const QVariant first = call.value(1);
  if (name == "!" && (!isArray(first) || first.toList().size() < 2))
    return false;
  if ((name == "get" || name == "has") && !isString(first))
    return false;
  const bool isCopiedAsItIs = call.size() == 1 || (name == "literal" && isString(first));
  if (isCopiedAsItIs && call.last().toString().contains(QRegularExpression("[(@$]")))
    return false;
  return std::ranges::all_of(call, isSafeForQgis);
}

bool qgisConverts(const QVariant &expression) {
  if (!isSafeForQgis(expression) || asksForZoom(expression))
    return false;
  const QgsExpression converted(QgisConverter::expressionOf(expression.toList()));
  const QSet<QString> columns = converted.referencedColumns();
  return converted.isValid() && !columns.contains(QString()) &&
         std::ranges::all_of(fieldsReadBy(expression),
                             [&](const QString &field) { return columns.contains(field); });
}

std::optional<QString> translated(const QVariant &expression, const QStringList &sprites) {
  Translator translator(sprites);
  const QString text = translator.of(expression);
  return translator.knowsAll() && QgsExpression(text).isValid() ? std::optional(text) : std::nullopt;
}

std::optional<QString> translatedNumber(const QVariant &value) {
  if (value.userType() != QMetaType::QVariantMap) {
    if (std::optional<QString> text = translated(value))
      return text;
  }
  if (!isSafeForQgis(value))
    return std::nullopt;
  const QString text = QgisConverter::numberOf(value);
  return QgsExpression(text).isValid() ? std::optional(text) : std::nullopt;
}

QStringList fieldsReadBy(const QVariant &expression) {
  if (!isArray(expression))
    return {};
  const QVariantList call = expression.toList();
  if (call.size() == 2 && call.front() == "get" && isString(call.last()))
    return {call.last().toString()};
  QStringList fields = branchesOf(call).isEmpty() ? QStringList() : fieldsReadBy(call.last());
  for (const QVariant &argument : call)
    fields << fieldsReadBy(argument);
  fields.removeDuplicates();
  return fields;
}

QString patternOfResults(const QVariant &expression) {
  if (!isArray(expression))
    return QRegularExpression::escape(expression.toString());
  const QVariantList call = expression.toList();
  const QString name = call.value(0).toString();
  const bool passesOn = QStringList{"concat", "coalesce", "image", "to-string", "literal"}.contains(name);
  QStringList patterns;
  for (const QVariant &part : passesOn ? call.mid(1) : branchesOf(call))
    patterns << patternOfResults(part);
  return patterns.isEmpty() ? ".*" : "(?:" + patterns.join(name == "concat" ? "" : "|") + ')';
}

} // namespace tl
