#include "plugin/free_path.h"

#include "plugin/algorithm_dialog.h"

#include <QDir>
#include <QRegularExpression>

namespace tl {

QString freePathBeside(const QString &path, const QString &shape) {
  QStringList shapes = frameRatios() << shape;
  shapes.removeAll({});
  const QRegularExpression tagOfShape(
      QStringLiteral(R"(-(%1)(-\d+)?$)").arg(shapes.join('|').replace(':', 'x')));
  const QFileInfo given(QDir::cleanPath(path));
  QString name = given.completeBaseName().remove(tagOfShape);
  if (!shape.isEmpty())
    name += '-' + QString(shape).replace(':', 'x');
  const QString suffix = given.suffix().isEmpty() ? QString() : '.' + given.suffix();
  QString free = given.dir().filePath(name + suffix);
  for (int number = 2; QFileInfo::exists(free); ++number)
    free = given.dir().filePath(name + '-' + QString::number(number) + suffix);
  return free;
}

} // namespace tl
