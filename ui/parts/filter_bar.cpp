#include "ui/parts/filter_bar.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/form_dialog.h"

#include <QEvent>

namespace meterbook::ui {

FilterBar::FilterBar(BookService& service, QWidget& page)
    : m_service(&service), m_page(&page), m_reset(makeButton(qPhrase("Reset"), "link")),
      m_range(new MenuButton(qPhrase("Range"), lineIcon("calendar", theme().secondary))),
      m_more(new MenuButton(qPhrase("Add a filter"), lineIcon("plus", theme().secondary))),
      m_barButtons(makeRow(8)) {
    QHBoxLayout* row = makeRow(8, this);
    m_reset->setAccessibleName(qPhrase("Reset the filter"));
    m_more->setChoice(qPhrase("Filter"), {}, false);
    row->addWidget(m_reset);
    row->addWidget(m_range);
    row->addLayout(m_barButtons);
    row->addWidget(m_more);
    makeRow(8, m_secondRow)->setAlignment(Qt::AlignRight);
    m_secondRow->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed); // It never widens the window.
    page.installEventFilter(this);
    connect(m_reset, &QPushButton::clicked, this, &FilterBar::reset);
    connect(m_range->menu(), &QMenu::aboutToShow, this, &FilterBar::fillRangeMenu);
    connect(m_more->menu(), &QMenu::aboutToShow, this, &FilterBar::fillMoreMenu);
    connect(&service.team(), &TeamService::switched, this, [this] { setLabel(Label::Member, std::nullopt); });
    connect(&service.team(), &TeamService::stateChanged, this, &FilterBar::showChoices);
    showChoices();
}

Filter FilterBar::filter() const {
    Filter filter =
        m_days ? Filter{.from = m_days->first, .to = m_days->second} : daysOf(m_named, m_service->today());
    filter.labels = m_labels;
    filter.basis = m_basis;
    return filter;
}

void FilterBar::describe(const Overview& view) {
    m_covered = {view.from, view.to};
    m_offered = view.labels;
    m_offersBasis = view.hasProviderTotals;
    m_hasPaymentSwitch = !view.beside.isEmpty();
    showChoices();
}

void FilterBar::setRange(NamedRange range) {
    m_named = range;
    m_days.reset();
    commit();
}

void FilterBar::setLabel(Label label, const std::optional<std::string>& value) {
    m_labels.erase(label);
    if (value) {
        m_labels[label] = {*value};
    }
    commit();
}

void FilterBar::setFilter(const Filter& chosen) {
    if (const Filter present = filter(); chosen.from != present.from || chosen.to != present.to) {
        m_named = chosen.from && chosen.to ? m_named : NamedRange::AllTime;
        m_days = chosen.from && chosen.to ? std::optional(std::pair(*chosen.from, *chosen.to)) : std::nullopt;
    }
    m_labels = chosen.labels;
    commit();
}

void FilterBar::reset() {
    m_labels.clear();
    m_basis = Basis::Combined;
    setRange(m_named);
}

QVariantMap FilterBar::savedChoice() const {
    QVariantMap saved;
    if (m_isUntouched) {
        return saved;
    }
    saved["range"] = static_cast<int>(m_named);
    saved["basis"] = toQString(basisNames.at(static_cast<std::size_t>(m_basis)));
    if (m_days) {
        saved["from"] = toQString(formatDate(m_days->first));
        saved["to"] = toQString(formatDate(m_days->second));
    }
    for (const auto& [label, values] : m_labels) {
        QStringList texts;
        std::ranges::transform(values, std::back_inserter(texts), toQString);
        saved[toQString(nameOf(label))] = texts.size() == 1 ? QVariant(texts.front()) : QVariant(texts);
    }
    return saved;
}

void FilterBar::restore(const QVariantMap& saved) {
    if (!saved.contains("range") || saved["range"].toUInt() >= namedRanges.size()) {
        return;
    }
    m_named = static_cast<NamedRange>(saved["range"].toUInt());
    const auto* const basis = std::ranges::find(basisNames, saved["basis"].toString().toStdString());
    m_basis = basis != basisNames.end() ? static_cast<Basis>(basis - basisNames.begin()) : Basis::Combined;
    const std::optional<QDate> from = parseDate(saved["from"].toString().toStdString());
    if (const std::optional<QDate> to = parseDate(saved["to"].toString().toStdString());
        from && to && *from <= *to) {
        m_days = {*from, *to};
    }
    m_labels.clear();
    for (const auto& [name, values] : saved.asKeyValueRange()) {
        // The window opens on one's own book, which has no members.
        if (const std::optional<Label> label = labelNamed(name.toStdString());
            label && *label != Label::Member) {
            for (const QString& value : values.toStringList()) {
                m_labels[*label].push_back(value.toStdString());
            }
        }
    }
    commit();
}

void FilterBar::pairWith(FilterBar& other) {
    connect(this, &FilterBar::changed, &other, [this, &other] { other.copy(*this); });
    connect(&other, &FilterBar::changed, this, [this, &other] { copy(other); });
}

void FilterBar::copy(const FilterBar& other) {
    const auto choiceOf = [](auto& bar) {
        return std::tie(bar.m_named, bar.m_days, bar.m_labels, bar.m_basis);
    };
    m_isUntouched = false;
    if (choiceOf(*this) != choiceOf(other)) {
        choiceOf(*this) = choiceOf(other);
        commit();
    }
}

bool FilterBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        showChoices();
    }
    return false;
}

void FilterBar::commit() {
    m_isUntouched = false;
    showChoices();
    Q_EMIT changed();
}

LabelButton* FilterBar::buttonOf(Label label) {
    LabelButton*& button = m_labelButtons[label];
    if (button != nullptr) {
        return button;
    }
    button = new LabelButton(*m_service, label, [this] { return filter(); });
    connect(button, &LabelButton::opening, this, [this, label] { addWideChoices(label); });
    connect(button, &LabelButton::chosen, this,
            [this, label](const std::string& value) { setLabel(label, value); });
    connect(button, &MenuButton::cleared, this, [this, label] {
        m_basis = label == Label::Source ? Basis::Combined : m_basis;
        setLabel(label, std::nullopt);
    });
    connect(
        button->menu(), &QMenu::aboutToHide, this,
        [this] {
            m_adding.reset();
            showChoices();
        },
        Qt::QueuedConnection);
    return button;
}

std::vector<Label> FilterBar::barLabels() const {
    const bool isNarrow = isNarrowPage(*m_page);
    if (m_service->team().isShown()) {
        return isNarrow ? std::vector{Label::Member}
                        : std::vector{Label::Member, Label::Model, Label::Project};
    }
    if (m_service->team().status()) { // The switch between the two books takes room.
        return isNarrow ? std::vector{Label::Project}
                        : std::vector{Label::Model, Label::Project, Label::Source};
    }
    return isNarrow ? std::vector{Label::Model, Label::Project}
                    : std::vector{Label::Provider, Label::Model, Label::Project, Label::Source};
}

void FilterBar::showChoices() {
    const bool isNarrowed = m_days || !m_labels.empty() || m_basis != Basis::Combined;
    m_reset->setVisible(isNarrowed);
    if (m_days) {
        m_range->setChoice(rangeText(m_days->first, m_days->second, m_service->today()), {}, true);
    } else {
        const QString covered = m_covered.first.isValid() && !(isNarrowed && isNarrowPage(*m_page))
                                    ? rangeText(m_covered.first, m_covered.second, m_service->today())
                                    : QString();
        m_range->setChoice(qPhrase(specOf(m_named).title), covered, false);
    }
    const std::vector<Label> inBar = barLabels();
    std::vector<Label> below;
    for (const auto& [label, values] : m_labels) {
        if (label != Label::Payment || !m_hasPaymentSwitch) {
            below.push_back(label);
        }
    }
    if (m_basis != Basis::Combined) {
        below.push_back(Label::Source);
    }
    if (m_adding) {
        below.push_back(*m_adding);
    }
    std::erase_if(below, [&](Label label) { return std::ranges::count(inBar, label) > 0; });
    for (const auto& [labels, row] :
         {std::pair<std::span<const Label>, QLayout*>(inBar, m_barButtons), {below, m_secondRow->layout()}}) {
        for (const Label label : labels) {
            LabelButton* button = buttonOf(label);
            m_barButtons->removeWidget(button);
            m_secondRow->layout()->removeWidget(button);
            row->addWidget(button);
            showLabel(label, *button);
        }
    }
    for (const auto& [label, button] : m_labelButtons) {
        button->setVisible(std::ranges::count(inBar, label) + std::ranges::count(below, label) > 0);
    }
    m_secondRow->setVisible(!below.empty() && m_secondRow->parent() != nullptr);
}

void FilterBar::showLabel(Label label, LabelButton& button) {
    QStringList texts;
    if (const auto chosen = m_labels.find(label); chosen != m_labels.end()) {
        for (const std::string& value : chosen->second) {
            texts << shown(labelText(label, value));
        }
    }
    if (label == Label::Source && m_basis != Basis::Combined) {
        texts << (m_basis == Basis::Requests ? qPhrase("Logs only") : qPhrase("Providers only"));
    }
    button.setChoice(texts.isEmpty() ? qPhrase("All") : texts.join(", "), button.accessibleName(),
                     !texts.isEmpty());
    button.setClearable(!texts.isEmpty());
}

void FilterBar::fillRangeMenu() {
    for (const NamedRangeSpec& each : namedRanges) {
        if (each.range == NamedRange::Last7Days) {
            m_range->menu()->addSeparator();
        }
        m_range->addChoice(qPhrase(each.title), !m_days && each.range == m_named,
                           [this, range = each.range] { setRange(range); });
    }
    m_range->menu()->addSeparator();
    m_range->addChoice(qPhrase("Choose days…"), m_days.has_value(), [this] { askForDays(); });
}

void FilterBar::fillMoreMenu() {
    for (const Label label : m_offered) {
        m_more->addChoice(dimensionTitle(label), false, [this, label] {
            m_adding = label;
            showChoices();
            // Once this menu has closed, and the layout has placed the button.
            QTimer::singleShot(0, this, [this, label] {
                m_page->layout()->activate();
                m_secondRow->layout()->activate();
                LabelButton* button = buttonOf(label);
                button->setFocus();
                button->menu()->popup(button->mapToGlobal(QPoint(0, button->height())));
            });
        });
    }
}

void FilterBar::addWideChoices(Label label) {
    LabelButton* button = buttonOf(label);
    const bool isSet = m_labels.contains(label);
    if (label != Label::Source || (!m_offersBasis && m_basis == Basis::Combined)) {
        button->addChoice(qPhrase("All"), !isSet, [this, label] { setLabel(label, std::nullopt); });
        return;
    }
    for (const auto& [basis, text] :
         {std::pair(Basis::Combined, qPhrase("All: your logs, and what providers report beyond them")),
          {Basis::Requests, qPhrase("Logs only")},
          {Basis::Provider, qPhrase("Providers only, by their own days")}}) {
        button->addChoice(text, m_basis == basis && !isSet, [this, chosen = basis] {
            m_basis = chosen;
            setLabel(Label::Source, std::nullopt);
        });
    }
}

void FilterBar::askForDays() {
    auto* dialog =
        new FormDialog(this, qPhrase("Choose days"), qPhrase("Both days are included."), qPhrase("Show"));
    QLineEdit* first =
        dialog->addField(qPhrase("First day"), shown(formatDate(m_covered.first)), "YYYY-MM-DD");
    QLineEdit* last =
        dialog->addField(qPhrase("Last day"), shown(formatDate(m_covered.second)), "YYYY-MM-DD");
    dialog->ask([this, first, last]() -> Result<void> {
        const std::optional<QDate> from = parseDate(withDayAsDate(typed(first), m_service->today()));
        const std::optional<QDate> to = parseDate(withDayAsDate(typed(last), m_service->today()));
        const bool hasFirst = from && isPlausible(utcMidnight(*from));
        if (!from || !to || !hasFirst || !isPlausible(utcMidnight(*to))) {
            return faultIn(hasFirst ? last : first, phrase("type a date such as 2026-03-01."));
        }
        if (*to < *from) {
            return faultIn(last, phrase("it is before the first day."));
        }
        m_days = {*from, *to};
        commit();
        return {};
    });
}

} // namespace meterbook::ui
