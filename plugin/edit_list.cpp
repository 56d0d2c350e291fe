#include "plugin/edit_list.h"

#include "plugin/child_widget.h"

#include <qgsapplication.h>

#include <QVBoxLayout>

namespace tl {
namespace {

QString actionTextOf(const EditRow &row) {
  if (row.action == Edit::Action::Show)
    return Text::tr("Show “%1”").arg(row.subject());
  if (row.action == Edit::Action::Hide)
    return Text::tr("Hide “%1”").arg(row.subject());
  for (const auto &[name, side] : sideNames()) {
    if (side == row.side)
      return Text::tr("Put “%1” %2").arg(row.subject(), Text::tr(name));
  }
  return Text::tr("Move “%1”").arg(row.subject());
}

QString sentenceOf(const EditRow &row) {
  const QString action = actionTextOf(row);
  const auto seconds = [](Time time) { return QString::number(toSeconds(std::max<Time>(0, time)), 'f', 1); };
  if (!row.span)
    return Text::tr("%1, always").arg(action);
  if (row.span->length() > 1)
    return Text::tr("%1, from %2 to %3 s").arg(action, seconds(row.span->start), seconds(row.span->end));
  return Text::tr("%1, at %2 s").arg(action, seconds(row.span->start));
}

} // namespace

EditList::EditList(EditSession &session, std::function<void(Time)> seek, QWidget *parent)
    : QWidget(parent), mSession(session), mList(child<QListWidget>(this)),
      mRemove(child<QPushButton>(QgsApplication::getThemeIcon("/mActionDeleteSelected.svg"),
                                 Text::tr("Remove"), this)) {
  mList->setObjectName("temporalLabelingEdits");
  mList->setWordWrap(true);
  mList->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  mRemove->setObjectName("temporalLabelingRemoveEdit");
  auto *column = child<QVBoxLayout>(this);
  column->addWidget(mList);
  column->addWidget(mRemove, 0, Qt::AlignLeft);
  connect(mList, &QListWidget::currentRowChanged, this, [this, seek = std::move(seek)](int row) {
    const EditRow *edit = editInRow(row);
    mRemove->setEnabled(edit != nullptr);
    if (edit && edit->span)
      seek((std::max<Time>(0, edit->span->start) + edit->span->end) / 2);
  });
  connect(mRemove, &QPushButton::clicked, this, [this] {
    if (const EditRow *edit = editInRow(mList->currentRow()))
      mSession.remove(edit->number);
  });
  refresh();
}

const EditRow *EditList::editInRow(int row) const {
  const Film *film = mSession.film();
  return film && row >= 0 && row < std::ssize(film->edits().rows()) ? &film->edits().rows()[row] : nullptr;
}

void EditList::refresh() {
  const QSignalBlocker blocker(mList);
  mList->clear();
  mRemove->setEnabled(false);
  const Film *film = mSession.film();
  for (std::size_t index = 0; film && index < film->edits().rows().size(); ++index) {
    const QString &problem = film->edits().problemOf(index);
    mList->addItem(QStringLiteral("%1. %2").arg(QString::number(film->edits().rows()[index].number),
                                                sentenceOf(film->edits().rows()[index])) +
                   (problem.isEmpty() ? QString() : '\n' + Text::tr("It %1.").arg(problem)));
    if (!problem.isEmpty())
      mList->item(int(index))->setIcon(QgsApplication::getThemeIcon("/mIconWarning.svg"));
  }
  for (const QString &fault : mSession.faults())
    mList->addItem(std::make_unique<QListWidgetItem>(QgsApplication::getThemeIcon("/mIconWarning.svg"), fault)
                       .release());
}

} // namespace tl
