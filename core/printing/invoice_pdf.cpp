#include "core/printing/invoice_pdf.h"

#include "core/billing/accounts/account_history.h"
#include "core/billing/invoices/invoice_wording.h"
#include "core/printing/paper.h"
#include "core/reports/wording.h"
#include "core/text/local_forms.h"
#include "core/text/presentation.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QPainter>
#include <QTextBlock>
#include <QTextDocument>

namespace meterbook {
namespace {

constexpr int footerHeight = 28;

constexpr auto invoiceStyle = R"(
    td, th, p { font-size: 12px; color: #171A21; }
    .title { font-size: 26px; font-weight: 600; }
    .caption, th { font-size: 10px; font-weight: 400; color: #646B7B; }
    .name { font-size: 13px; font-weight: 600; }
    .quiet { color: #4F5666; }
    th { padding: 6px; border-bottom: 1px solid #171A21; }
    td.line { padding: 5px 6px; border-bottom: 1px solid #E2E4EA; }
    td.heading { padding: 7px 6px; font-weight: 600; background-color: #F1F2F5; }
    td.figure { padding: 4px 6px; color: #4F5666; }
    td.main { padding: 5px 6px; font-size: 13px; font-weight: 600; }
)";

/// Someone's text as HTML that shows it as it is, line by line.
QString htmlText(const std::string& text) {
    QStringList lines;
    for (const QString& line : toQString(text).remove('\r').split('\n')) {
        lines << toQString(printable(line.toStdString())).toHtmlEscaped();
    }
    return lines.join("<br>");
}

QString figureCell(const std::string& figure, const QString& look) {
    return "<td align='right' class='" + look + "'><nobr>" + htmlText(figure).replace('-', u'−') +
           "</nobr></td>";
}

QString partyCell(const QString& caption, const Party& party) {
    if (party.name.empty() && party.address.empty()) {
        return {};
    }
    return "<td width='33%' style='padding-right: 16px'><span class='caption'>" + caption +
           "</span><br><span class='name'>" + htmlText(party.name) + "</span><br><span class='quiet'>" +
           htmlText(party.address) + "</span></td>";
}

QString headHtml(const Invoice& invoice) {
    const std::string issued = invoice.isDraft() ? "Not issued. Its figures may still change."
                                                 : "Issued on " + formatDate(invoice.issueDate);
    const Party period{monthTitle(invoice.month),
                       periodOf(invoice) + "\n" + counted(invoice.requests, "request")};
    return "<p style='margin-left: 6px'><span class='title'>" + htmlText(invoiceTitle(invoice)) +
           "</span><br><span class='quiet'>" + htmlText(issued) +
           "</span></p><table width='100%' cellspacing='0' style='margin: 16px 0 22px 6px'><tr>" +
           partyCell("From", invoice.issuer) +
           partyCell("For", {accountTitle(invoice.account.name), invoice.account.address}) +
           partyCell("Period", period) + "</tr></table>";
}

QString linesHtml(const Invoice& invoice) {
    constexpr std::array<int, invoiceColumns.size()> widths = {31, 21, 18, 15, 15};
    QString html = "<table width='100%' cellspacing='0' style='border-collapse: collapse'><thead><tr>";
    for (std::size_t i = 0; i < invoiceColumns.size(); ++i) {
        html += QString("<th width='%1%' align='%2'>%3</th>")
                    .arg(QString::number(widths.at(i)), i < 2 ? "left" : "right",
                         toQString(invoiceColumns.at(i)));
    }
    html += "</tr></thead>";
    for (const InvoiceRow& row : invoiceRows(invoice)) {
        if (row.isHeading) {
            html += "<tr><td class='heading' colspan='4'>" + htmlText(row.item) + "</td>" +
                    figureCell(row.amount, "heading") + "</tr>";
        } else {
            html += "<tr><td class='line'>" + htmlText(row.item) + "</td><td class='line'>" +
                    htmlText(row.kind) + "</td>" + figureCell(row.quantity, "line") +
                    figureCell(row.unitPrice, "line") + figureCell(row.amount, "line") + "</tr>";
        }
    }
    return html + "</table>";
}

QString figuresHtml(const std::vector<InvoiceFigure>& figures) {
    QString html = "<table width='100%' cellspacing='0'>";
    for (const InvoiceFigure& figure : figures) {
        const QString look = figure.isMain ? "main" : "figure";
        html += "<tr><td class='" + look + "'>" + htmlText(figure.name) + "</td>" +
                figureCell(figure.amount, look) + "</tr>";
    }
    return figures.empty() ? QString() : html + "</table>";
}

QString endHtml(const Invoice& invoice) {
    QString html = "<table width='100%' cellspacing='0'><tr><td width='50%'>" +
                   figuresHtml(balanceFigures(invoice)) + "</td><td width='6%'></td><td width='44%'>" +
                   figuresHtml(totalFigures(invoice)) + "</td></tr></table>";
    for (const std::string& note : invoice.notes) {
        html += "<p class='quiet' style='margin: 10px 6px 0 6px'>" + htmlText(note) + "</p>";
    }
    return html + "<p class='caption' style='margin: 10px 6px 0 6px'>The total is the exact sum, rounded "
                  "once. Each line "
                  "is rounded up or down so that the lines add up to it.</p>";
}

void layOut(QTextDocument& document, QPdfWriter& writer, const QString& html) {
    QTextOption wrapping;
    wrapping.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    wrapping.setUseDesignMetrics(true);
    document.documentLayout()->setPaintDevice(&writer);
    document.setDefaultFont(paperFont(12));
    document.setDefaultTextOption(wrapping);
    document.setDefaultStyleSheet(invoiceStyle);
    document.setDocumentMargin(0);
    document.setHtml(html);
    document.setPageSize(QSizeF(writer.width(), writer.height() - footerHeight));
}

/// How far down its last page the document reaches.
qreal heightOnLastPage(QTextDocument& document) {
    const qreal bottom = document.documentLayout()->blockBoundingRect(document.lastBlock()).bottom();
    return std::min(document.pageSize().height(),
                    bottom - ((document.pageCount() - 1) * document.pageSize().height()));
}

void drawPage(QPainter& painter, QTextDocument& document, int page, qreal top) {
    const QRectF slice(QPointF(0, page * document.pageSize().height()), document.pageSize());
    painter.save();
    painter.translate(0, top - slice.top());
    document.drawContents(&painter, slice);
    painter.restore();
}

} // namespace

std::string printInvoice(const Invoice& invoice) {
    constexpr int gap = 14;
    const PresentationScope plain; // It is the same document, whoever prints it.
    const QString title =
        toQString(printable(invoiceTitle(invoice) + " · " + accountTitle(invoice.account.name)));
    QBuffer buffer;
    buffer.open(QIODevice::WriteOnly);
    QPdfWriter writer(&buffer);
    setUpPaper(writer, title, {18, 18, 18, 14});
    // The totals are a document of their own, so that a page never ends in the middle of them.
    QTextDocument lines;
    QTextDocument end;
    layOut(lines, writer, headHtml(invoice) + linesHtml(invoice));
    layOut(end, writer, endHtml(invoice));
    const qreal endTop = heightOnLastPage(lines) + gap;
    const bool endFits = end.pageCount() == 1 && endTop + heightOnLastPage(end) <= lines.pageSize().height();
    const int pages = lines.pageCount() + (endFits ? 0 : end.pageCount());

    QPainter painter(&writer);
    painter.setFont(paperFont(10));
    painter.setPen(QColor(0x646B7B));
    for (int page = 0; page < pages; ++page) {
        if (page > 0) {
            writer.newPage();
        }
        const bool isOfLines = page < lines.pageCount();
        drawPage(painter, isOfLines ? lines : end, isOfLines ? page : page - lines.pageCount(), 0);
        const QRect footer(0, 0, writer.width(), writer.height());
        painter.drawText(footer, Qt::AlignBottom | Qt::AlignLeft,
                         painter.fontMetrics().elidedText(title, Qt::ElideRight, writer.width() - 100));
        painter.drawText(footer, Qt::AlignBottom | Qt::AlignRight,
                         QString("Page %1 of %2").arg(page + 1).arg(pages));
    }
    if (endFits) {
        drawPage(painter, end, 0, endTop);
    }
    painter.end();
    return buffer.data().toStdString();
}

} // namespace meterbook
