#include "plugin/free_path.h"

#include <QDir>
#include <QRegularExpression>

namespace tl {

QString freePathBeside(const QString &path, const QString &shape) {
  static const QRegularExpression kShapeTag(R"(-\d{1,2}x\d{1,2}(-\d+)?$)");
  const QFileInfo given(QDir::cleanPath(path));
  QString name = given.completeBaseName().remove(kShapeTag);
  if (!shape.isEmpty())
    name += '-' + QString(shape).replace(':', 'x');
  const QString suffix = given.suffix().isEmpty() ? QString() : '.' + given.suffix();
  QString free = given.dir().filePath(name + suffix);
  for (int number = 2; QFileInfo::exists(free); ++number)
    free = given.dir().filePath(name + '-' + QString::number(number) + suffix);
  return free;
}

} // namespace tl
