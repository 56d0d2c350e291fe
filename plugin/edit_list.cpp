#include "plugin/edit_list.h"

#include "plugin/child_widget.h"

#include <qgsapplication.h>

#include <QVBoxLayout>

namespace tl {
namespace {

QString sentenceOf(const EditRow &row) {
  const auto *side =
      std::ranges::find_if(sideNames(), [&](const auto &name) { return name.second == row.side; });
  const QString what = row.action == Edit::Action::Show   ? Text::tr("Show “%1”").arg(row.subject())
                       : row.action == Edit::Action::Hide ? Text::tr("Hide “%1”").arg(row.subject())
                       : side != sideNames().end()
                           ? Text::tr("Put “%1” %2").arg(row.subject(), Text::tr(side->first))
                           : Text::tr("Move “%1”").arg(row.subject());
  const auto seconds = [](Time time) { return QString::number(toSeconds(std::max<Time>(0, time)), 'f', 1); };
  return !row.span ? Text::tr("%1, always").arg(what)
         : row.span->length() > 1
             ? Text::tr("%1, from %2 to %3 s").arg(what, seconds(row.span->start), seconds(row.span->end))
             : Text::tr("%1, at %2 s").arg(what, seconds(row.span->start));
}

} // namespace

EditList::EditList(EditDesk &desk, std::function<void(Time)> seek, QWidget *parent)
    : QWidget(parent), mDesk(desk), mList(child<QListWidget>(this)),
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
    mRemove->setEnabled(row >= 0);
    if (const std::optional<Span> span =
            row >= 0 && row < std::ssize(mDesk.edits()) ? mDesk.edits()[row].span : std::nullopt)
      seek((std::max<Time>(0, span->start) + span->end) / 2);
  });
  connect(mRemove, &QPushButton::clicked, this, [this] {
    EditRows edits = mDesk.edits();
    if (const int row = mList->currentRow(); row >= 0 && row < std::ssize(edits)) {
      edits.erase(edits.begin() + row);
      mDesk.setEdits(std::move(edits));
    }
  });
  refresh();
}

void EditList::refresh() {
  const QSignalBlocker blocker(mList);
  mList->clear();
  mRemove->setEnabled(false);
  const Revision *revision = mDesk.revision();
  for (std::size_t index = 0; revision && index < revision->edited.rows().size(); ++index) {
    const QString &problem = revision->edited.problemOf(index);
    mList->addItem(
        QStringLiteral("%1. %2").arg(QString::number(index + 1), sentenceOf(revision->edited.rows()[index])) +
        (problem.isEmpty() ? QString() : '\n' + Text::tr("It %1.").arg(problem)));
    if (!problem.isEmpty())
      mList->item(int(index))->setIcon(QgsApplication::getThemeIcon("/mIconWarning.svg"));
  }
}

} // namespace tl
