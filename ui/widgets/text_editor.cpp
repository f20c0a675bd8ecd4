#include "ui/widgets/text_editor.h"

#include "ui/theme/theme.h"

#include <QMimeData>

namespace meterbook::ui {
namespace {

/// Invisible, and before a line break it says that the break is not the user's.
constexpr QChar pieceMark(0x2064);

QString inShortPieces(const QString& text) {
    constexpr qsizetype longestPiece = 4000;
    constexpr qsizetype lookForSpaceFrom = 3800;
    QString pieces;
    pieces.reserve(text.size() + (text.size() / 1000));
    qsizetype length = 0;
    for (const QChar unit : text) {
        pieces += unit;
        length = unit == '\n' ? 0 : length + 1;
        const bool mayBreak = !unit.isHighSurrogate() && unit != '\r';
        if (mayBreak && length >= (unit == ' ' ? lookForSpaceFrom : longestPiece)) {
            pieces.append(pieceMark).append('\n');
            length = 0;
        }
    }
    return pieces;
}

QString joinedUp(QString raw) {
    raw.replace(QChar::ParagraphSeparator, '\n').replace(QChar::LineSeparator, '\n');
    return raw.remove(QString(pieceMark) + '\n').remove(pieceMark);
}

QString droppedFile(const QMimeData* data) {
    return data->urls().value(0).toLocalFile();
}

} // namespace

TextEditor::TextEditor(const QString& accessibleName, const QString& placeholder) {
    setAccessibleName(accessibleName);
    setPlaceholderText(placeholder);
    setTabChangesFocus(true);
    setFont(codeFont());
    document()->setDocumentMargin(12);
}

QString TextEditor::content() const {
    return joinedUp(document()->toRawText()); // toPlainText() would turn no-break spaces into spaces.
}

void TextEditor::setContent(const QString& text) {
    selectAll();
    insertPlainText(inShortPieces(text));
    moveCursor(QTextCursor::Start);
}

void TextEditor::reveal(const QString& text) {
    moveCursor(QTextCursor::Start);
    find(text, QTextDocument::FindCaseSensitively);
    setFocus();
}

bool TextEditor::canInsertFromMimeData(const QMimeData* source) const {
    return source->hasText() || source->hasUrls();
}

void TextEditor::insertFromMimeData(const QMimeData* source) {
    if (const QString path = droppedFile(source); !path.isEmpty()) {
        Q_EMIT fileDropped(path);
    } else {
        insertPlainText(inShortPieces(source->text()));
    }
}

QMimeData* TextEditor::createMimeDataFromSelection() const {
    auto* data = new QMimeData;
    data->setText(joinedUp(textCursor().selectedText()));
    return data;
}

void TextEditor::dropEvent(QDropEvent* event) {
    QPlainTextEdit::dropEvent(event);
    if (event->source() == nullptr) {
        event->setDropAction(Qt::CopyAction); // A move would have the file manager delete the file.
    }
}

} // namespace meterbook::ui
