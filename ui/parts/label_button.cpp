#include "ui/parts/label_button.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/widgets/controls.h"

#include <QKeyEvent>
#include <QWidgetAction>

namespace meterbook::ui {
namespace {

constexpr std::size_t mostListedValues = 12;

} // namespace

LabelButton::LabelButton(BookService& service, Label label, std::function<Filter()> filter)
    : MenuButton(dimensionTitle(label)), m_service(&service), m_label(label), m_filter(std::move(filter)) {
    menu()->installEventFilter(this);
    connect(menu(), &QMenu::aboutToShow, this, &LabelButton::fillMenu);
    connect(menu(), &QMenu::aboutToHide, this, [this] {
        m_reading.withdraw();
        m_searching.withdraw();
        m_values.reset();
    });
}

void LabelButton::fillMenu() {
    auto* holder = new QWidget;
    m_search = new QLineEdit;
    m_search->setAccessibleName(qPhrase("Search the values"));
    m_search->setPlaceholderText(qPhrase("Search"));
    m_search->setMinimumWidth(240);
    makeRow(0, holder, {4, 4, 4, 6})->addWidget(m_search);
    auto* field = new QWidgetAction(menu());
    field->setDefaultWidget(holder);
    menu()->addAction(field);
    connect(m_search, &QLineEdit::textEdited, this, &LabelButton::search);
    Q_EMIT opening();
    menu()->addSeparator();
    m_firstValue = menu()->actions().size();
    showValues({}, qPhrase("Reading…"));

    QTimer::singleShot(0, m_search, [this] { m_search->setFocus(); }); // Once the menu shows.

    Filter days = m_filter();
    days.labels.clear();
    m_service->read(
        Scope::Shown, m_reading,
        [days, label = m_label, zone = m_service->zone()](Book& book) {
            return std::make_shared<const std::vector<std::string>>(valuesInUse(book, days, label, zone));
        },
        [this](const std::shared_ptr<const std::vector<std::string>>& values) {
            m_values = values;
            search();
        });
}

void LabelButton::search() {
    menu()->setActiveAction(nullptr); // Enter must not take "All", or a match of what was typed before.
    m_search->setFocus();
    if (!m_values) {
        return;
    }
    m_service->read(
        Scope::Own, m_searching,
        [values = m_values, text = m_search->text().trimmed().toStdString()](Book& /*book*/) {
            return valuesMatching(*values, text, mostListedValues + 1);
        },
        [this](const std::vector<std::string>& found) {
            QString remark;
            if (found.size() > mostListedValues) {
                remark = qPhrase("Type to search all %1", grouped(std::ssize(*m_values)));
            } else if (found.empty()) {
                remark = qPhrase("None in these days");
            }
            showValues(std::span(found).first(std::min(found.size(), mostListedValues)), remark);
            if (!found.empty() && !m_search->text().isEmpty()) {
                menu()->setActiveAction(menu()->actions().at(m_firstValue));
            }
            m_search->setFocus();
        });
}

void LabelButton::showValues(std::span<const std::string> values, const QString& remark) {
    qDeleteAll(menu()->actions().mid(m_firstValue));
    const std::vector<std::string> current = m_filter().labels[m_label];
    for (const std::string& value : values) {
        addChoice(shown(labelText(m_label, value)), std::ranges::count(current, value) > 0,
                  [this, value] { Q_EMIT chosen(value); });
    }
    if (!remark.isEmpty()) {
        menu()->addAction(remark)->setEnabled(false);
    }
}

/// The pointer and the arrow keys give the focus to the menu, and typing takes it back.
bool LabelButton::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::KeyPress && !m_search->hasFocus()) {
        const auto& press = dynamic_cast<QKeyEvent&>(*event);
        if (press.key() == Qt::Key_Backspace || (!press.text().isEmpty() && press.text().front().isPrint())) {
            m_search->setFocus();
            m_search->event(event);
            return true;
        }
    }
    return MenuButton::eventFilter(watched, event);
}

} // namespace meterbook::ui
