#pragma once

#include <qgsmapsettings.h>
#include <qgsproject.h>
#include <qgsrendercontext.h>
#include <qgstextformat.h>

class QgsAnnotation;

namespace tl {

/// This is one of a project's decorations or annotations. QGIS draws decorations only in its window, so we
/// draw them ourselves, by the settings that the window stores in the project.
class Decoration {
public:
  Decoration() = default;
  Decoration(const Decoration &) = delete;
  Decoration &operator=(const Decoration &) = delete;
  virtual ~Decoration() = default;

  /// Lays the decoration out for a frame, and returns its box without halos and shadows.
  virtual QRectF layOut(const QgsMapSettings &view, QgsRenderContext &context) = 0;
  /// Draws the decoration as it was last laid out.
  virtual void draw(QgsRenderContext &context) = 0;
  virtual bool movesWithMap() const { return false; }
};

/// Reads a decoration's entries in a project.
class DecorationSettings {
public:
  /// A project stores a corner as its number in this order.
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

/// Knows the corner that a decoration sits in, and how far from it.
class Docking {
public:
  using Corner = DecorationSettings::Corner;

  Docking(const DecorationSettings &settings, Corner usual);

  bool isAtTop() const {
    return mCorner == Corner::TopLeft || mCorner == Corner::TopRight || mCorner == Corner::TopCentre;
  }
  Qt::AlignmentFlag side() const;
  /// Returns the margin in pixels. A margin in percent is a share of `room`.
  QPointF marginIn(QSizeF room) const;
  /// Returns the margin of a picture or a scale bar, which QGIS moves closer to the corner.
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
/// Returns a decoration in small print for the bottom right corner. Expressions in the text are not
/// evaluated.
std::unique_ptr<Decoration> creditSaying(const QString &text);
std::unique_ptr<Decoration> northArrowOf(const DecorationSettings &settings);
/// Returns null if the image's file cannot be read.
std::unique_ptr<Decoration> imageOf(const DecorationSettings &settings);
std::unique_ptr<Decoration> scaleBarOf(const DecorationSettings &settings);
/// `resolution` is the number of the film's pixels for one planned pixel.
std::unique_ptr<Decoration> noteOf(const QgsAnnotation &annotation, double resolution);

} // namespace tl
