#pragma once

#include <qgsmapsettings.h>
#include <qgsproject.h>
#include <qgsrendercontext.h>
#include <qgstextformat.h>

class QgsAnnotation;

namespace tl {

/// One of a project's decorations or annotations. QGIS draws decorations only in its window, so these follow
/// the settings that the window stores in the project.
class Decoration {
public:
  Decoration() = default;
  Decoration(const Decoration &) = delete;
  Decoration &operator=(const Decoration &) = delete;
  virtual ~Decoration() = default;

  /// Its place in a frame, without halos and shadows.
  virtual QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) = 0;
  /// As it was last laid out.
  virtual void draw(QgsRenderContext &context) = 0;
  virtual bool movesWithMap() const { return false; }
};

/// A decoration's entries in a project.
class DecorationSettings {
public:
  /// In the order in which they are stored.
  enum class Corner { BottomLeft, TopLeft, TopRight, BottomRight, TopCentre, BottomCentre };

  DecorationSettings(const QgsProject &project, QString scope)
      : mProject(project), mScope(std::move(scope)) {}

  const QgsProject &project() const { return mProject; }
  bool flag(const QString &key, bool fallback) const {
    return mProject.readBoolEntry(mScope, '/' + key, fallback);
  }
  double number(const QString &key, double fallback) const {
    return mProject.readDoubleEntry(mScope, '/' + key, fallback);
  }
  QString text(const QString &key, const QString &fallback = {}) const {
    return mProject.readEntry(mScope, '/' + key, fallback);
  }
  QColor color(const QString &key, const QString &fallback) const;
  QgsTextFormat textFormat(const QString &key) const;

private:
  const QgsProject &mProject;
  QString mScope;
};

/// The corner that a decoration sits in, and how far from it.
class Docking {
public:
  using Corner = DecorationSettings::Corner;

  Docking(const DecorationSettings &settings, Corner usual);

  bool isAtTop() const {
    return mCorner == Corner::TopLeft || mCorner == Corner::TopRight || mCorner == Corner::TopCentre;
  }
  Qt::AlignmentFlag side() const;
  /// In pixels. Percentages are of `room`.
  QPointF marginIn(QSizeF room) const;
  /// That of a picture or a scale bar, which QGIS moves closer to the corner.
  QPointF tightMarginIn(QSizeF room) const;
  QRectF place(QSizeF size, QPointF margin, QSize view) const;

private:
  Corner mCorner;
  QPointF mMargin;
  QString mUnit;
};

std::unique_ptr<Decoration> titleOf(const DecorationSettings &settings);
std::unique_ptr<Decoration> copyrightOf(const DecorationSettings &settings);
bool hasCopyrightLabel(const QgsProject *project);
/// Small print in the bottom right corner. The text is no template.
std::unique_ptr<Decoration> creditSaying(const QString &text);
std::unique_ptr<Decoration> northArrowOf(const DecorationSettings &settings);
/// Null if its file cannot be read.
std::unique_ptr<Decoration> imageOf(const DecorationSettings &settings);
std::unique_ptr<Decoration> scaleBarOf(const DecorationSettings &settings);
/// `resolution` is the film's pixels for one planned pixel.
std::unique_ptr<Decoration> noteOf(const QgsAnnotation &annotation, double resolution);

} // namespace tl
