#include "processing/labels/typesetting/scripts.h"

#include <QFontMetrics>

#include <algorithm>
#include <array>

namespace tl {

bool canBeCurved(const QString &text) {
  static constexpr std::array kSeparateLetters{
      QChar::Script_Common,   QChar::Script_Inherited, QChar::Script_Latin,    QChar::Script_Greek,
      QChar::Script_Cyrillic, QChar::Script_Armenian,  QChar::Script_Georgian, QChar::Script_Han,
      QChar::Script_Hiragana, QChar::Script_Katakana,  QChar::Script_Hangul,   QChar::Script_Bopomofo,
      QChar::Script_Ethiopic, QChar::Script_Thai,      QChar::Script_Lao};
  return std::ranges::all_of(text.toUcs4(), [](uint letter) {
    return std::ranges::count(kSeparateLetters, QChar::script(letter)) > 0 &&
           QChar::direction(letter) != QChar::DirR && QChar::direction(letter) != QChar::DirAL;
  });
}

bool hasLettersFor(const QFont &font, const QString &text) {
  return std::ranges::all_of(text.toUcs4(), [&](uint letter) {
    return letter < 0x100 || !QChar::isLetter(letter) || QFontMetrics(font).inFontUcs4(letter);
  });
}

} // namespace tl
