#include "processing/labels/measure/things_log.h"

namespace tl {
namespace {

void warnOfBackwardRows(const Things &things, const VectorSource &source, const Run &run) {
  std::vector<const TimedRow *> backward;
  for (const Thing &thing : things.all()) {
    std::ranges::copy_if(thing.rows, std::back_inserter(backward), [&](const TimedRow *row) {
      return row->endsBeforeItStarts() && source.isSelected(row->feature.id());
    });
  }
  if (backward.empty())
    return;
  constexpr std::size_t kMostListed = 10;
  QStringList others;
  for (std::size_t index = 1; index < std::min(backward.size(), kMostListed); ++index)
    others << QString::number(backward[index]->feature.id());
  if (backward.size() > kMostListed)
    others << Text::tr("and %1 more").arg(backward.size() - kMostListed);
  const TimedRow &first = *backward.front();
  run.warn(Text::tr("%1 ends before it starts, as it runs from %2 to %3. It gets no label until its times "
                    "are corrected.")
               .arg(featureText(source.name(), first.feature.id()), clockText(first.period.from),
                    clockText(first.period.to)) +
           (others.isEmpty() ? QString()
                             : ' ' + Text::tr("The same holds for the features %1.").arg(others.join(", "))));
}

} // namespace

void logThings(const Things &things, VectorSource &source, const ThingOptions &options, const Run &run) {
  if (std::ssize(things.all()) < things.rowCount()) {
    run.info(
        Text::tr("The %1 rows of layer “%2” are %3 things, since rows follow each other.")
            .arg(QString::number(things.rowCount()), source.name(), QString::number(things.all().size())));
    if (source.lifetimes().lacksEnds())
      run.info(Text::tr(
          "Each row lasts until its thing's next one. For rows that all stay, give END_FIELD=9999."));
  } else if (!options.trackId.isEmpty() && std::ranges::any_of(things.all(), [](const Thing &thing) {
               return thing.id != thing.rows.front()->id;
             })) {
    run.warn(
        Text::tr(
            "TRACK_ID joins no rows of layer “%1”, since those with one id hold at the same time. Give a "
            "field that names each thing, such as its code.")
            .arg(source.name()));
  }
  if (const std::optional<Periods> &periods = things.periods(); periods && !periods->rowsBeforeGaps.empty())
    run.warn(
        Text::tr("%1 has no row for the next period, and so goes on showing its values. The number of such "
                 "rows is %2. To leave the gaps blank, give an END_FIELD, such as the year plus 1.")
            .arg(featureText(source.name(), periods->rowsBeforeGaps.front()),
                 QString::number(periods->rowsBeforeGaps.size())));
  warnOfBackwardRows(things, source, run);
}

} // namespace tl
