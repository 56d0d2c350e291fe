#pragma once

#include "plugin/editing/edit_session.h"

#include <QListWidget>
#include <QPushButton>

namespace tl {

/// The panel's list of edits, with the reason beside each that does not hold.
class EditList : public QWidget {
public:
  EditList(EditSession &session, std::function<void(Time)> seek, QWidget *parent);

  void refresh();

private:
  /// Returns null for a row of the list that is about a fault, and for none.
  const EditRow *editInRow(int row) const;

  EditSession &mSession;
  QListWidget *mList;
  QPushButton *mRemove;
};

} // namespace tl
