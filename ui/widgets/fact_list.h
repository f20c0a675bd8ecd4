#pragma once

#include "ui/widgets/controls.h"

#include <QGridLayout>

namespace meterbook::ui {

/// Names on the left, with their figures on the right.
class FactList : public QWidget {
    Q_OBJECT
public:
    struct Fact {
        QString name;
        QString figure;
        QString tip;
        bool isMain = false;
    };

    explicit FactList(int spacing);
    void setFacts(const std::vector<Fact>& facts);

private:
    QGridLayout* m_grid;
};

} // namespace meterbook::ui
