#pragma once

#include "plugin/editing/edit_session.h"
#include "processing/film/improvement.h"

#include <QLabel>
#include <QProgressBar>
#include <QPushButton>

namespace tl {

/// The panel's Improve. It searches on in the background, says what it has found, and replaces the plan only
/// if the user agrees.
class ImproveBar : public QWidget {
public:
  ImproveBar(EditSession &session, QWidget *parent);

  /// Returns the action that starts a search, for a tool bar.
  QAction *action() const { return mImprove; }
  /// Call this whenever the session may have another film. What was sought or found for the old one is
  /// dropped.
  void noteFilm();

private:
  enum class Step { Idle, Searching, Asking };

  void start();
  void report(const Improvement &found);
  void answer(bool replaces);
  void enter(Step step, const QString &text);

  EditSession &mSession;
  QAction *mImprove;
  QLabel *mText;
  QProgressBar *mProgress;
  QPushButton *mStop;
  QPushButton *mReplace;
  QPushButton *mKeep;
  /// This is the film that the texts of the bar are about.
  std::shared_ptr<const Film> mFilm;
  /// This is the better film while the user is asked about it.
  std::shared_ptr<const Film> mOffered;
  /// So many searches have run on these labels. Each has a new seed, and more time than the last.
  int mSearches = 0;
  std::shared_ptr<std::atomic<bool>> mIsStopped;
  Step mStep = Step::Idle;
  /// This is the last member, so that its work ends before the others go.
  Background mBackground;
};

} // namespace tl
