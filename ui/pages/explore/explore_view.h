#pragma once

#include "core/reports/filter.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/framing.h"

namespace meterbook::ui {

/// One of Explore's views, which answers for the page's filter.
class ExploreView : public QWidget {
    Q_OBJECT
public:
    explicit ExploreView(BookService& service);

    virtual void setFilter(const Filter& filter);
    [[nodiscard]] LiveQuery& query() { return m_query; }

protected:
    /// Must call query().run().
    virtual void ask() = 0;
    [[nodiscard]] BookService& service() const { return *m_service; }
    [[nodiscard]] const Filter& filter() const { return m_filter; }

private:
    BookService* m_service;
    Filter m_filter;
    LiveQuery m_query;
};

} // namespace meterbook::ui
