// The list of pages at the window's left.
#pragma once

#include "ui/widgets/controls.h"

#include <QButtonGroup>

namespace meterbook::ui {

class Sidebar : public QFrame {
    Q_OBJECT
public:
    /// A page's title, in lower case, names its icon. `footnote` may be empty.
    Sidebar(const QStringList& pageTitles, const QString& footnote);

    void choose(int page) { m_pages.button(page)->setChecked(true); }
    /// A page that has nothing for this user is listed only while it is open.
    void setRelevant(int page, bool isRelevant);

    void focusCurrent() { m_pages.checkedButton()->setFocus(); }
    [[nodiscard]] int current() const { return m_pages.checkedId(); }

    [[nodiscard]] static QKeySequence shortcutOf(int page) { return {QString("Ctrl+%1").arg(page + 1)}; }

Q_SIGNALS:
    void chosen(int page);

private:
    QButtonGroup m_pages;
    QSet<int> m_irrelevant;
};

} // namespace meterbook::ui
