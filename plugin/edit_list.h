#pragma once

#include "plugin/editing/edit_desk.h"

#include <QListWidget>
#include <QPushButton>

namespace tl {

/// The panel's list of edits, with the reason beside each that does not hold.
class EditList : public QWidget {
public:
  EditList(EditDesk &desk, std::function<void(Time)> seek, QWidget *parent);

  void refresh();

private:
  EditDesk &mDesk;
  QListWidget *mList;
  QPushButton *mRemove;
};

} // namespace tl
