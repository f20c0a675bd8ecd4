#pragma once

#include "core/reports/filter.h"
#include "ui/pages/study.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// One of Explore's views, which answers for the page's filter.
class StudyView : public QWidget {
    Q_OBJECT
public:
    explicit StudyView(BookService& service);

    virtual void setFilter(const Filter& filter);
    [[nodiscard]] Study& study() { return m_study; }

protected:
    /// Must call study().run().
    virtual void ask() = 0;
    [[nodiscard]] BookService& service() const { return *m_service; }
    [[nodiscard]] const Filter& filter() const { return m_filter; }

private:
    BookService* m_service;
    Filter m_filter;
    Study m_study;
};

/// A card that holds one widget from edge to edge.
[[nodiscard]] QFrame* cardAround(QWidget* content);

} // namespace meterbook::ui
