#pragma once

#include "ui/service/book_service.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// Where the book is, with its check and its backup.
class BookCard : public QFrame {
    Q_OBJECT
public:
    explicit BookCard(BookService& service);

private:
    void backUp();

    BookService* m_service;
    ElidedLabel* m_path = new ElidedLabel(TextStyle::Secondary, Qt::ElideMiddle);
};

} // namespace meterbook::ui
