#include "processing/input/web/address_text.h"

#include <QRegularExpression>
#include <QUrl>

namespace tl {
namespace {

constexpr auto kIgnoringCase = QRegularExpression::CaseInsensitiveOption;

QString oneAddressWithoutSecrets(const QString &written) {
  // Servers call their keys by any name, so the whole query goes.
  static const QRegularExpression kQuery("(\\?|%3F|%253F).*", kIgnoringCase);
  static const QRegularExpression kUser("://[^/]*@");
  static const QRegularExpression kNamedKey(R"(([/;&](?:api[-_]?)?(?:key|token|access[-_]token)[/=])[^/&]+)",
                                            kIgnoringCase);
  // A key in a path is a UUID, or has twenty letters and digits in a row, with a digit among them.
  static const QRegularExpression kUnnamedKey(
      R"((?<=[^/:]/)[\w.=~-]*?(?:(?=[a-z]*\d)[a-z\d]{20}|[a-f\d]{8}(?:-[a-f\d]{4}){3}-[a-f\d]{12}))"
      R"([\w=~-]*(?:\.[\w=~-]{9,})*)",
      kIgnoringCase);
  QString address = QUrl::fromPercentEncoding(QString(written).replace(kQuery, "?…").toUtf8());
  return address.replace(kUser, "://…@").replace(kNamedKey, "\\1…").replace(kUnnamedKey, "…");
}

} // namespace

QString addressWithoutSecrets(const QString &text) {
  // This finds an address in a message, also percent-encoded as in QGIS's text for a layer's source. A full
  // stop or a comma after the address is left out of the match.
  static const QRegularExpression kAddress(
      R"(\b(?!file)[a-z][a-z\d+]+(?::|%3A)(?://|%2F%2F)[^\s"“”<>]*[^\s"'“”<>.,:;)])", kIgnoringCase);
  static const QRegularExpression kSetting(
      R"(((?:^|[\s&;,:“])(?:[\w-]*(?:password|passwd|pwd|token|secret|api[-_]?key)|http-header(?::|%3A)[\w-]+)=))"
      R"((?:'(?:[^'\\]|\\.)*'|[^\s&”]+))",
      kIgnoringCase);
  QString result;
  qsizetype copied = 0;
  for (auto addresses = kAddress.globalMatch(text); addresses.hasNext();) {
    const QRegularExpressionMatch address = addresses.next();
    result += QStringView(text).mid(copied, address.capturedStart() - copied).toString() +
              oneAddressWithoutSecrets(address.captured());
    copied = address.capturedEnd();
  }
  result += QStringView(text).mid(copied).toString();
  return result.replace(kSetting, "\\1…");
}

} // namespace tl
