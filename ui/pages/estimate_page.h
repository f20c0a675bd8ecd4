#pragma once

#include "ui/pages/advice_card.h"
#include "ui/pages/cost_card.h"
#include "ui/pages/prompt_card.h"
#include "ui/pages/usage_form.h"
#include "ui/widgets/segments.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// What a prompt will cost before it is sent. The prompt stays in memory: it is never stored or sent.
class EstimatePage : public QWidget {
    Q_OBJECT
public:
    explicit EstimatePage(BookService& service);

    void focusPrompt() { m_promptCard->editor()->setFocus(); }
    void openPrompt(const std::string& path) { m_promptCard->open(path); }

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QWidget* makeComparisonCard();
    void connectParts();
    void askAboutBook();
    void askForHistory();
    void readPrompts();
    void askForForecast();
    void showForecast(const Forecast& forecast);
    void showNothing(const QString& why, bool isFault);

    BookService* m_service;
    Questioner m_bookQuestions;
    Questioner m_historyQuestions;
    Questioner m_promptQuestions;
    Questioner m_forecastQuestions;
    bool m_isReadingPrompts = false;
    bool m_hasUnreadEdits = false;
    std::shared_ptr<const Prompt> m_prompt;
    std::shared_ptr<const Prompt> m_otherVersion;
    std::vector<std::string> m_comparedModels;

    QPushButton* m_versions = makeButton(qPhrase("Compare two versions"));
    PromptCard* m_promptCard;
    PromptCard* m_otherCard;
    QLabel* m_versionChange = makeParagraph({}, TextStyle::Body);
    QFrame* m_tokenCard = makeCard();
    TableView* m_tokens = new TableView(qPhrase("Tokens by part"));
    CostCard* m_cost = new CostCard;
    UsageForm* m_usage = new UsageForm;
    AdviceCard* m_advice = new AdviceCard(qPhrase("Make it cheaper"), qPhrase("A month, each on its own"));
    Segments* m_breadth = new Segments(qPhrase("Models to compare"), {qPhrase("Current"), qPhrase("All")});
    TableView* m_comparison = new TableView(qPhrase("Other models"));
    QWidget* m_comparisonCard = nullptr;
    QVBoxLayout* m_left = makeColumn(12);
    QVBoxLayout* m_right = makeColumn(12);
    QBoxLayout* m_columns = nullptr;
};

} // namespace meterbook::ui
