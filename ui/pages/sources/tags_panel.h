#pragma once

#include "ui/service/book_service.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// The tags that the book has, and the other keys that its logs offer.
class TagsPanel : public QFrame {
    Q_OBJECT
public:
    explicit TagsPanel(BookService& service);

private:
    QueryTracker m_tracker;
    ElidedLabel* m_summary = new ElidedLabel(TextStyle::Secondary);
};

} // namespace meterbook::ui
