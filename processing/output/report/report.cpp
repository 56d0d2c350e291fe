#include "processing/output/report/report.h"

#include "core/model/load_profile.h"
#include "processing/output/report/plot.h"
#include "processing/qgis/messages.h"

#include <numeric>

namespace tl {
namespace {

constexpr int kWidth = 1020;
constexpr int kPlotHeight = 280;
constexpr int kMarginForNumbers = 36;
constexpr auto kStyle =
    "body{font:14px/1.5 system-ui,sans-serif;color:#26323e;max-width:1020px;margin:2em auto;padding:0 1em}"
    "svg{max-width:100%}text{font-size:11px;fill:#52606d}h2{margin-top:1.6em}figure{display:inline-block;"
    "margin:0}"
    "table{border-collapse:collapse;width:100%}td,th{padding:2px 10px;text-align:right;border-bottom:1px "
    "solid #e6e9ec}"
    "td:nth-child(-n+2),th:nth-child(-n+2),td:last-child,th:last-child{text-align:left}"
    ".key{margin-right:1.2em}.scroll{max-height:640px;overflow-y:auto}";

QString colorOf(int series) {
  return QStringList{"#0072b2", "#26323e", "#009e73", "#e69f00", "#cc79a7", "#d55e00"}[series];
}

QString element(const QString &tag, const QString &text) {
  return QStringLiteral("<%1>%2</%1>").arg(tag, text.toHtmlEscaped());
}

QString legend(const QStringList &names) {
  QString html;
  for (int series = 0; series < names.size(); ++series)
    html += QStringLiteral("<span class='key'><span style='color:%1'>●</span> %2</span>")
                .arg(colorOf(series), names[series].toHtmlEscaped());
  return "<p>" + html + "</p>";
}

QString fixed(std::optional<double> value, int digits, double factor = 1) {
  return value ? QString::number(*value * factor, 'f', digits) : QString();
}

QString resultTable(const std::vector<Trial> &trials) {
  const auto row = [](const QString &tag, const QStringList &cells) {
    QString html;
    for (const QString &cell : cells)
      html += element(tag, cell);
    return "<tr>" + html + "</tr>";
  };
  QString html = row("th", {Text::tr("Model"), Text::tr("Solver"), Text::tr("Weight × s"),
                            Text::tr("% of best"), Text::tr("Bound"), Text::tr("Gap %"), Text::tr("Seconds"),
                            Text::tr("On screen"), Text::tr("Note")});
  for (const Trial &trial : trials) {
    QStringList cells{modelNames()[int(trial.model)], solverNames()[int(trial.solver)]};
    if (const auto &s = trial.solution)
      cells << fixed(s->totalWeight, 2) << fixed(trial.quality, 2, 100) << fixed(s->upperBound, 2)
            << fixed(s->gap(), 2, 100) << fixed(s->seconds, 3) << fixed(trial.summary.meanOnScreen, 1)
            << (s->optimal ? Text::tr("proven optimal") : trial.note);
    else
      cells << ""
            << ""
            << ""
            << ""
            << ""
            << "" << trial.note;
    html += row("td", cells);
  }
  return "<table>" + html + "</table>";
}

QString qualityPlot(const std::vector<Trial> &trials, Model model) {
  double worst = 0.99;
  double slowest = 1;
  for (const Trial &trial : trials) {
    worst = std::min(worst, trial.quality);
    slowest = std::max(slowest, trial.solution ? trial.solution->seconds : 0);
  }
  const Plot::Axis time{.from = 1e-4, .to = 2 * slowest, .title = Text::tr("seconds"), .isLogarithmic = true};
  const Plot::Axis quality{
      .from = 100 * worst - 1, .to = 100.5, .title = Text::tr("%1: % of best").arg(modelNames()[int(model)])};
  Plot plot({kWidth / 3 - 4, kPlotHeight}, kMarginForNumbers, time, quality);
  for (const Trial &trial : trials) {
    if (trial.model != model || !trial.solution)
      continue;
    std::vector<QPointF> course;
    for (const Solution::Milestone &milestone : trial.solution->milestones)
      course.emplace_back(
          milestone.seconds,
          100 * trial.quality *
              (milestone.totalWeight > 0 ? milestone.totalWeight / trial.solution->totalWeight : 1));
    plot.line(course, colorOf(int(trial.solver)));
    plot.dot(course.back(), colorOf(int(trial.solver)), solverNames()[int(trial.solver)]);
  }
  return "<figure>" + plot.svg() + "</figure>";
}

const Showings &bestOf(const std::vector<Trial> &trials, Model model) {
  const auto rank = [&](const Trial &trial) {
    return trial.model == model && trial.solution ? trial.quality : -1;
  };
  return std::max_element(trials.begin(), trials.end(), [&](auto &a, auto &b) { return rank(a) < rank(b); })
      ->solution.value()
      .showings;
}

Plot::Axis timeAxis(Span period) {
  return {
      .from = toSeconds(period.start), .to = toSeconds(period.end), .title = Text::tr("animation seconds")};
}

QString loadPlot(const std::vector<Trial> &trials, Span period) {
  constexpr int kSamples = 1000;
  std::vector<std::vector<QPointF>> lines;
  double most = 1;
  for (const Model model : {Model::AM1, Model::AM2, Model::AM3}) {
    std::vector<Span> spans;
    std::ranges::transform(bestOf(trials, model), std::back_inserter(spans), &Showing::span);
    const LoadProfile load(spans);
    auto &line = lines.emplace_back();
    for (int sample = 0; sample < kSamples; ++sample) {
      const Time time = period.start + period.length() * sample / kSamples;
      line.emplace_back(toSeconds(time), load.at(time));
      most = std::max(most, line.back().y());
    }
  }
  Plot plot({kWidth, kPlotHeight}, kMarginForNumbers, timeAxis(period),
            {.from = 0, .to = most * 1.05, .title = Text::tr("labels")});
  for (int model = 0; model < 3; ++model)
    plot.line(lines[model], colorOf(model));
  return plot.svg();
}

QString timeline(const FilmLabels &table, const Showings &showings) {
  constexpr std::size_t kMostRows = 1500;
  constexpr int kRowHeight = 14;
  constexpr int kMarginForNames = 200;
  constexpr int kLongestName = 30;
  const Instance &instance = table.instance;
  std::vector<int> labels(instance.labelCount());
  std::iota(labels.begin(), labels.end(), 0);
  std::erase_if(labels, [&](int label) { return instance.presencesOf(label).empty(); });
  const auto firstSpan = [&](int label) { return instance.visits()[instance.visitsOf(label)[0]].span; };
  std::stable_sort(labels.begin(), labels.end(), [&](int a, int b) { return firstSpan(a) < firstSpan(b); });
  const QString cut =
      labels.size() > kMostRows
          ? element("p", Text::tr("The first %1 of %2 labels.").arg(kMostRows).arg(labels.size()))
          : QString();
  labels.resize(std::min(labels.size(), kMostRows));

  const Grouped<int> byVisit = showingsByVisit(instance, showings);
  Plot plot({kWidth - 20, kRowHeight * int(labels.size() + 1) + 64}, kMarginForNames,
            timeAxis(instance.extent()), {.from = double(labels.size()), .to = -1, .title = {}});
  for (std::size_t row = 0; row < labels.size(); ++row) {
    const QString name = table.labelName(labels[row]);
    plot.rowTitle(double(row), name.size() > kLongestName ? name.left(kLongestName - 1) + "…" : name);
    const auto bar = [&](Span span, const char *color) {
      plot.bar(toSeconds(span.start), toSeconds(span.end), double(row), color,
               Text::tr("%1: %2 to %3 s").arg(name, secondsText(span.start), secondsText(span.end)));
    };
    for (const int visit : instance.visitsOf(labels[row])) {
      bar(instance.visits()[visit].span, "#cfe3f1");
      for (const int showing : byVisit[visit])
        bar(showings[showing].span, "#0072b2");
    }
  }
  return cut + "<div class='scroll'>" + plot.svg() + "</div>";
}

} // namespace

QString comparisonReport(const FilmLabels &table, const SolveOptions &options,
                         const std::vector<Trial> &trials) {
  const QString title = Text::tr("Temporal Labeling: solvers compared");
  QString html = "<!DOCTYPE html><html><head><meta charset='utf-8'>" + element("title", title) + "<style>" +
                 kStyle + "</style></head><body>";
  html += element("h1", title);
  html += element(
      "p",
      Text::tr("%1 presences and %2 conflicts. Most labels at once: %3. Shortest showing: %4 s. Time limit: "
               "%5 s a run.")
          .arg(QString::number(table.instance.size()), QString::number(table.instance.conflicts().size()),
               options.rules.maxActive > 0 ? QString::number(options.rules.maxActive) : Text::tr("no limit"),
               QString::number(toSeconds(options.rules.minDuration)), QString::number(options.timeLimit)));
  html += resultTable(trials) + element("h2", Text::tr("Quality against time")) + legend(solverNames());
  for (const Model model : {Model::AM1, Model::AM2, Model::AM3})
    html += qualityPlot(trials, model);
  html += element("h2", Text::tr("Labels on screen, in the best schedule of each model")) +
          legend(modelNames()) + loadPlot(trials, table.instance.extent());
  html += element("h2", Text::tr("Presences (pale) and activities (solid) of the best AM3 schedule")) +
          timeline(table, bestOf(trials, Model::AM3));
  return html + "</body></html>\n";
}

} // namespace tl
