#pragma once

#include "ui/parts/live_query.h"
#include "ui/widgets/controls.h"

#include <QProgressBar>

namespace meterbook::ui {

/// Shows that a slow question is being answered, or is behind the book, and lets the user cancel or repeat
/// it.
class QueryStatus : public QWidget {
    Q_OBJECT
public:
    QueryStatus();
    /// Null for none.
    void follow(LiveQuery* query);

private:
    void showState();

    LiveQuery* m_query = nullptr;
    QMetaObject::Connection m_following;
    QLabel* m_text = makeLabel({}, TextStyle::Caption);
    QProgressBar* m_progress = new QProgressBar;
    QPushButton* m_action = makeButton({}, "link");
};

/// Fades the widget while what it shows answers an earlier question.
void veilWhileWorking(QWidget& widget, LiveQuery& query);

} // namespace meterbook::ui
