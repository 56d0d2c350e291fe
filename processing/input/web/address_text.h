#pragma once

#include <QString>

namespace tl {

/// Returns the form in which a message prints an address, a QGIS source text, or a sentence of QGIS or Qt
/// that quotes one. An ellipsis stands for each address's user, password and query, for a part of its path
/// that looks like a key, and for the passwords, tokens and headers of a source. A file's path stays as it
/// is.
QString addressWithoutSecrets(const QString &text);

} // namespace tl
