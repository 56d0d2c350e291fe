#include "processing/qgis/qgis_versions.h"

#include <QTest>

#include <optional>

using namespace tl;

namespace {

struct Label {
  enum class Parts { LabelLargestPartOnly, LabelEveryPartWithEntireLabel, SplitLabelTextLinesOverParts };
  Parts multiPartBehavior() const { return parts; }

  Parts parts;
};

struct Legend {
  enum class Sync { AllProjectLayers, VisibleLayers, Manual };
  Sync syncMode() const { return mode; }
  void setSyncMode(Sync next) { mode = next; }
  void resetManualLayers(Sync from) { filledFrom = from; }

  Sync mode;
  std::optional<Sync> filledFrom = {};
};

} // namespace

/// No QGIS 3 compiles our calls for QGIS 4, so these stand-ins do. They show our side only, and not QGIS's.
class Qgis4CallsTest : public QObject {
  Q_OBJECT

private slots:
  void onlyAWholeLabelOnEachPartNamesEveryPart() {
    QVERIFY(compat::labelsEveryPart(Label{Label::Parts::LabelEveryPartWithEntireLabel}));
    QVERIFY(!compat::labelsEveryPart(Label{Label::Parts::LabelLargestPartOnly}));
    QVERIFY(!compat::labelsEveryPart(Label{Label::Parts::SplitLabelTextLinesOverParts}));
  }

  void aLegendKeepsTheLayersThatItFollowed() {
    for (const Legend::Sync mode : {Legend::Sync::AllProjectLayers, Legend::Sync::VisibleLayers}) {
      Legend legend{mode};
      QVERIFY(compat::stopFollowingProject(legend));
      QVERIFY(legend.mode == Legend::Sync::Manual && legend.filledFrom == mode);
    }
  }

  void aLegendMadeByHandIsLeftAlone() {
    Legend legend{Legend::Sync::Manual};
    QVERIFY(!compat::stopFollowingProject(legend) && !legend.filledFrom);
  }
};

QTEST_APPLESS_MAIN(Qgis4CallsTest)
#include "qgis4_calls_test.moc"
