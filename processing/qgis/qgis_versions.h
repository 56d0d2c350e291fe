#pragma once

// This file holds everything that is spelled differently in the QGIS versions that we build against.

#include <qgis.h>
#include <qgsfield.h>
#include <qgslabelingenginesettings.h>
#include <qgsmapsettings.h>
#include <qgspallabeling.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsrendercontext.h>
#include <qgssymbollayer.h>
#include <qgstemporalnavigationobject.h>
#include <qgsunittypes.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>
#include <qgswkbtypes.h>

namespace tl::compat {

#if _QGIS_VERSION_INT >= 33000
using WkbType = Qgis::WkbType;
using GeometryType = Qgis::GeometryType;
using RenderUnit = Qgis::RenderUnit;
using TimeUnit = Qgis::TemporalUnit;
constexpr auto kPointGeometry = Qgis::GeometryType::Point;
constexpr auto kLineGeometry = Qgis::GeometryType::Line;
constexpr auto kPolygonGeometry = Qgis::GeometryType::Polygon;
constexpr auto kPixels = Qgis::RenderUnit::Pixels;
constexpr auto kMillimetres = Qgis::RenderUnit::Millimeters;
constexpr auto kMapUnits = Qgis::RenderUnit::MapUnits;
constexpr auto kMetresOnMap = Qgis::RenderUnit::MetersInMapUnits;
constexpr auto kPercent = Qgis::RenderUnit::Percentage;
constexpr auto kMetres = Qgis::DistanceUnit::Meters;
constexpr auto kMilliseconds = TimeUnit::Milliseconds;
constexpr auto kListedSteps = TimeUnit::IrregularStep;
inline constexpr std::array kLongerTimeUnits{TimeUnit::Seconds, TimeUnit::Minutes, TimeUnit::Hours,
                                             TimeUnit::Days};
constexpr auto kPartialLabels = Qgis::LabelingFlag::UsePartialCandidates;
#else
using WkbType = QgsWkbTypes::Type;
using GeometryType = QgsWkbTypes::GeometryType;
using RenderUnit = QgsUnitTypes::RenderUnit;
using TimeUnit = QgsUnitTypes::TemporalUnit;
constexpr auto kPointGeometry = QgsWkbTypes::PointGeometry;
constexpr auto kLineGeometry = QgsWkbTypes::LineGeometry;
constexpr auto kPolygonGeometry = QgsWkbTypes::PolygonGeometry;
constexpr auto kPixels = QgsUnitTypes::RenderPixels;
constexpr auto kMillimetres = QgsUnitTypes::RenderMillimeters;
constexpr auto kMapUnits = QgsUnitTypes::RenderMapUnits;
constexpr auto kMetresOnMap = QgsUnitTypes::RenderMetersInMapUnits;
constexpr auto kPercent = QgsUnitTypes::RenderPercentage;
constexpr auto kMetres = QgsUnitTypes::DistanceMeters;
constexpr auto kMilliseconds = QgsUnitTypes::TemporalMilliseconds;
constexpr auto kListedSteps = QgsUnitTypes::TemporalIrregularStep;
inline constexpr std::array kLongerTimeUnits{QgsUnitTypes::TemporalSeconds, QgsUnitTypes::TemporalMinutes,
                                             QgsUnitTypes::TemporalHours, QgsUnitTypes::TemporalDays};
constexpr auto kPartialLabels = QgsLabelingEngineSettings::UsePartialCandidates;
#endif

#if _QGIS_VERSION_INT >= 33600
using SourceType = Qgis::ProcessingSourceType;
constexpr auto kAnyTable = SourceType::Vector;
constexpr auto kAnyGeometry = SourceType::VectorAnyGeometry;
constexpr auto kPoints = SourceType::VectorPoint;
constexpr auto kLines = SourceType::VectorLine;
constexpr auto kAnyLayer = SourceType::MapLayer;
constexpr auto kVectorTiles = SourceType::VectorTile;
constexpr auto kAdvanced = Qgis::ProcessingParameterFlag::Advanced;
constexpr auto kHidden = Qgis::ProcessingParameterFlag::Hidden;
constexpr auto kOptional = Qgis::ProcessingParameterFlag::Optional;
constexpr auto kInteger = Qgis::ProcessingNumberParameterType::Integer;
constexpr auto kDouble = Qgis::ProcessingNumberParameterType::Double;
constexpr auto kAnyField = Qgis::ProcessingFieldParameterDataType::Any;
constexpr auto kDateTime = Qgis::ProcessingDateTimeParameterDataType::DateTime;
constexpr auto kSkipValidityChecks = Qgis::ProcessingFeatureSourceFlag::SkipGeometryValidityChecks;
constexpr auto kEmbeddedSymbols = Qgis::FeatureRequestFlag::EmbeddedSymbols;
constexpr auto kFullWkt = Qgis::CrsWktVariant::Preferred;
using NavigationMode = Qgis::TemporalNavigationMode;
using AnimationState = Qgis::AnimationState;
#else
using SourceType = QgsProcessing::SourceType;
constexpr auto kAnyTable = QgsProcessing::TypeVector;
constexpr auto kAnyGeometry = QgsProcessing::TypeVectorAnyGeometry;
constexpr auto kPoints = QgsProcessing::TypeVectorPoint;
constexpr auto kLines = QgsProcessing::TypeVectorLine;
constexpr auto kAnyLayer = QgsProcessing::TypeMapLayer;
constexpr auto kVectorTiles = QgsProcessing::TypeMapLayer;
constexpr auto kAdvanced = QgsProcessingParameterDefinition::FlagAdvanced;
constexpr auto kHidden = QgsProcessingParameterDefinition::FlagHidden;
constexpr auto kOptional = QgsProcessingParameterDefinition::FlagOptional;
constexpr auto kInteger = QgsProcessingParameterNumber::Integer;
constexpr auto kDouble = QgsProcessingParameterNumber::Double;
constexpr auto kAnyField = QgsProcessingParameterField::Any;
constexpr auto kDateTime = QgsProcessingParameterDateTime::DateTime;
constexpr auto kSkipValidityChecks = QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks;
constexpr auto kEmbeddedSymbols = QgsFeatureRequest::EmbeddedSymbols;
constexpr auto kFullWkt = QgsCoordinateReferenceSystem::WKT_PREFERRED;
using NavigationMode = QgsTemporalNavigationObject::NavigationMode;
using AnimationState = QgsTemporalNavigationObject::AnimationState;
#endif

#if _QGIS_VERSION_INT >= 34000
constexpr auto kAddFeatures = Qgis::VectorProviderCapability::AddFeatures;
using ProviderReadFlags = Qgis::DataProviderReadFlags;
#else
constexpr auto kAddFeatures = QgsVectorDataProvider::AddFeatures;
using ProviderReadFlags = QgsDataProvider::ReadFlags;
#endif

/// Returns a message on what went wrong, or an empty text if the style was saved.
inline QString saveDefaultStyleToDatabase(QgsVectorLayer &layer, const QString &name) {
  QString problem;
#if _QGIS_VERSION_INT >= 34400
  layer.saveStyleToDatabaseV2(name, {}, /*useAsDefault=*/true, {}, problem);
#else
  layer.saveStyleToDatabase(name, {}, /*useAsDefault=*/true, {}, problem);
#endif
  return problem;
}

#if _QGIS_VERSION_INT >= 33800
using FieldType = QMetaType::Type;
#else
using FieldType = QVariant::Type;
#endif

inline QgsField field(const QString &name, QMetaType::Type type) {
  return {name, FieldType(type)};
}

#if _QGIS_VERSION_INT >= 32600
using LabelPlacement = Qgis::LabelPlacement;
constexpr auto kFromSymbolBounds = Qgis::LabelOffsetType::FromSymbolBounds;
/// Makes QGIS draw every label of a layer. Other labels make way for these, and these never do.
inline void showAllLabels(QgsPalLayerSettings &settings) {
  settings.placementSettings().setOverlapHandling(Qgis::LabelOverlapHandling::AllowOverlapIfRequired);
  settings.placementSettings().setAllowDegradedPlacement(true);
}
inline bool mayOverlap(const QgsPalLayerSettings &settings, QgsExpressionContext &context) {
  QgsLabelPlacementSettings placement = settings.placementSettings();
  placement.updateDataDefinedProperties(settings.dataDefinedProperties(), context);
  return placement.overlapHandling() != Qgis::LabelOverlapHandling::PreventOverlap;
}
#else
using LabelPlacement = QgsPalLayerSettings::Placement;
constexpr auto kFromSymbolBounds = QgsPalLayerSettings::FromSymbolBounds;
inline void showAllLabels(QgsPalLayerSettings &settings) {
  settings.displayAll = true;
}
inline bool mayOverlap(const QgsPalLayerSettings &settings, QgsExpressionContext &) {
  return settings.displayAll;
}
#endif

// These enums have moved between QGIS versions and kept their values, so the values are given by number.
using UpsideDown = decltype(QgsPalLayerSettings::upsidedownLabels);
constexpr auto kUpsideDownAlways = UpsideDown(2);
using TextOrientation = decltype(std::declval<QgsTextFormat>().orientation());
constexpr auto kHorizontalText = TextOrientation(0);
constexpr auto kTextByRotation = TextOrientation(2);
using LineFlags = decltype(std::declval<QgsLabelLineSettings>().placementFlags());
constexpr LineFlags kOnLine = LineFlags::enum_type(1);
constexpr auto kDegrees = decltype(std::declval<QgsPalLayerSettings>().rotationUnit())(0);

#if _QGIS_VERSION_INT >= 34400
inline bool removesDuplicates(const QgsPalLayerSettings &settings) {
  return settings.thinningSettings().allowDuplicateRemoval();
}
inline bool hasLabelMargin(const QgsPalLayerSettings &settings) {
  return settings.thinningSettings().labelMarginDistance() > 0;
}
#else
inline bool removesDuplicates(const QgsPalLayerSettings &) {
  return false;
}
inline bool hasLabelMargin(const QgsPalLayerSettings &) {
  return false;
}
#endif

/// Makes a map render as QGIS's canvas would. The project may be null.
inline void drawAsCanvas([[maybe_unused]] QgsMapSettings &settings,
                         [[maybe_unused]] const QgsProject *project) {
#if _QGIS_VERSION_INT >= 32400
  settings.setFlag(Qgis::MapSettingsFlag::HighQualityImageTransforms);
  settings.setRendererUsage(Qgis::RendererUsage::View);
#endif
#if _QGIS_VERSION_INT >= 34400
  if (project)
    settings.setScaleMethod(project->scaleMethod());
#endif
}

/// Sets whether a context draws vectors in place of cached pictures, and returns whether it did before.
inline bool preferVectors(QgsRenderContext &context, bool prefers = true) {
#if _QGIS_VERSION_INT >= 34400
  using Policy = Qgis::RasterizedRenderingPolicy;
  const bool before = context.rasterizedRenderingPolicy() != Policy::Default;
  if (prefers != before)
    context.setRasterizedRenderingPolicy(prefers ? Policy::PreferVector : Policy::Default);
#else
  const bool before = context.forceVectorOutput();
  context.setForceVectorOutput(prefers);
#endif
  return before;
}
/// Makes a context prefer vectors for as long as this object lives.
class PreferringVectors {
public:
  explicit PreferringVectors(QgsRenderContext &context) : mContext(context), mDid(preferVectors(context)) {}
  ~PreferringVectors() { preferVectors(mContext, mDid); }
  PreferringVectors(const PreferringVectors &) = delete;
  PreferringVectors &operator=(const PreferringVectors &) = delete;

private:
  QgsRenderContext &mContext;
  bool mDid;
};

/// Gives a part of a symbol the id and the flags of another. From QGIS 3.30 on, masks name a part by its id.
void takeIdentity([[maybe_unused]] auto &part, [[maybe_unused]] const auto &other) {
  if constexpr (requires { part.setId(other.id()); })
    part.setId(other.id());
  if constexpr (requires { part.setUserFlags(other.userFlags()); })
    part.setUserFlags(other.userFlags());
}

/// Returns whether, in this temporal mode, the time decides only if a raster is drawn, and not how.
template <typename Mode>
bool onlyHides(Mode mode) {
  if constexpr (requires { Mode::FixedDateTime; }) {
    if (mode == Mode::FixedDateTime)
      return true;
  }
  return mode == Mode::FixedTemporalRange || mode == Mode::RedrawLayerOnly;
}

/// Returns whether each part of a feature gets the whole label. QGIS 4 can also share a label's lines out
/// among the parts, and in that case we label only the largest.
bool labelsEveryPart(const auto &label) {
  if constexpr (requires { label.multiPartBehavior(); })
    return label.multiPartBehavior() == decltype(label.multiPartBehavior())::LabelEveryPartWithEntireLabel;
  else
    return label.labelAllParts();
}

/// Makes a legend keep the layers that it has now. Returns false if it did so already.
bool stopFollowingProject(auto &legend) {
  if constexpr (requires { legend.syncMode(); }) {
    const auto before = legend.syncMode();
    if (before == decltype(before)::Manual)
      return false;
    legend.setSyncMode(decltype(before)::Manual);
    if constexpr (requires { legend.resetManualLayers(before); })
      legend.resetManualLayers(before);
  } else {
    if (!legend.autoUpdateModel())
      return false;
    legend.setAutoUpdateModel(false);
  }
  return true;
}

/// Returns the filter that Processing's dialog can give a source, from QGIS 3.32 on.
QString filterOf([[maybe_unused]] const auto &definition) {
  if constexpr (requires { definition.filterExpression; })
    return definition.filterExpression;
  return {};
}

/// Returns the most threads that Processing's own settings allow, from QGIS 3.32 on. A 0 means no limit.
int mostThreadsOf([[maybe_unused]] const auto &context) {
  if constexpr (requires { context.maximumThreads(); })
    return context.maximumThreads();
  return 0;
}

// These properties of a symbol layer are given by number too, since their names differ between versions.
constexpr auto kSymbolSize = QgsSymbolLayer::Property(0);
constexpr auto kSymbolAngle = QgsSymbolLayer::Property(1);
constexpr auto kStrokeWidth = QgsSymbolLayer::Property(5);
/// This is a property of a whole symbol.
constexpr int kSymbolOpacity = 0;

/// Bookmarks have a rotation from QGIS 3.32 on.
double rotationOf([[maybe_unused]] const auto &bookmark) {
  if constexpr (requires { bookmark.rotation(); })
    return bookmark.rotation();
  return 0;
}
void setRotation([[maybe_unused]] auto &bookmark, [[maybe_unused]] double rotation) {
  if constexpr (requires { bookmark.setRotation(rotation); })
    bookmark.setRotation(rotation);
}

/// Tells the map which frame it shows, which animated markers need from QGIS 3.26 on.
inline void setFrame([[maybe_unused]] QgsMapSettings &settings, [[maybe_unused]] double rate,
                     [[maybe_unused]] qint64 number) {
#if _QGIS_VERSION_INT >= 32600
  settings.setFrameRate(rate);
  settings.setCurrentFrame(number);
#endif
}

/// Returns the height of a line of text as a multiple of the font's own.
inline double lineHeightOf(const QgsTextFormat &format, [[maybe_unused]] const QgsRenderContext &context) {
#if _QGIS_VERSION_INT >= 33000
  if (format.lineHeightUnit() != Qgis::RenderUnit::Percentage)
    return context.convertToPainterUnits(format.lineHeight(), format.lineHeightUnit()) /
           QFontMetricsF(format.scaledFont(context)).height();
#endif
  return format.lineHeight();
}

/// Multiplies the height of a line, unless that is a multiple of the font's own and so grows with the font.
inline void scaleFixedLineHeight([[maybe_unused]] QgsTextFormat &format, [[maybe_unused]] double factor) {
#if _QGIS_VERSION_INT >= 33000
  if (format.lineHeightUnit() != Qgis::RenderUnit::Percentage)
    format.setLineHeight(format.lineHeight() * factor);
#endif
}

inline double bufferPixels(const QgsTextFormat &format, const QgsRenderContext &context) {
  const QgsTextBufferSettings buffer = format.buffer();
#if _QGIS_VERSION_INT >= 33000
  if (buffer.sizeUnit() == Qgis::RenderUnit::Percentage)
    return context.convertToPainterUnits(format.size(), format.sizeUnit()) * buffer.size() / 100;
#endif
  return context.convertToPainterUnits(buffer.size(), buffer.sizeUnit(), buffer.sizeMapUnitScale());
}

} // namespace tl::compat
