#pragma once

#include "core/insights/runaways.h"
#include "core/reports/overview.h"
#include "ui/models/request_link.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// What stands out in the Overview, in a sentence each: how spend changed, its top causes, and a runaway that
/// they do not tell of.
class Findings : public QWidget {
    Q_OBJECT
public:
    /// It works only while `page` shows.
    Findings(BookService& service, QWidget& page);

    void setView(const Filter& filter, const Overview& view);

Q_SIGNALS:
    void runawaysFound(const std::vector<meterbook::Runaway>& runaways);
    void runawayChosen(const meterbook::Runaway& runaway);
    void opened(const meterbook::ui::RequestLink& link);
    void allRunawaysAsked();
    void changeAsked();

private:
    struct Found {
        std::string change;
        std::vector<Cause> causes;
        std::vector<Runaway> runaways;
    };

    struct CauseLine {
        QWidget* widget;
        QLabel* sentence;
        QPushButton* open;
    };

    void ask();
    void addCauseLine();
    void showFindings(Found found);
    void showRunaways(const std::vector<Runaway>& runaways);

    BookService* m_service;
    std::optional<Filter> m_filter;
    bool m_isComparable = false;
    Found m_found;
    std::vector<Runaway> m_untold; ///< The runaways that no cause tells of.
    LiveQuery m_query;
    Notice* m_runaway = new Notice(qPhrase("Runaway"));
    QFrame* m_why = new QFrame;
    std::vector<CauseLine> m_lines;
    Notice* m_change = new Notice(qPhrase("Why spend changed"));
};

} // namespace meterbook::ui
