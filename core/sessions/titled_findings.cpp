#include "core/sessions/titled_findings.h"

#include "core/reports/session_names.h"

namespace meterbook {
namespace {

void putTitleIn(Book& ownBook, std::string& session) {
    session = sessionName(session, sessionTitles(ownBook, {&session, 1}));
}

} // namespace

std::vector<Runaway> titled(Book& ownBook, std::vector<Runaway> runaways) {
    for (Runaway& each : runaways) {
        putTitleIn(ownBook, each.culprit[Label::Session]);
    }
    return runaways;
}

std::vector<Cause> titled(Book& ownBook, std::vector<Cause> causes) {
    for (Cause& cause : causes) {
        for (LabelValues* labels : {&cause.labels, &cause.shared}) {
            if (const auto found =
                    std::ranges::find(*labels, Label::Session, &LabelValues::value_type::first);
                found != labels->end()) {
                putTitleIn(ownBook, found->second);
            }
        }
    }
    return causes;
}

} // namespace meterbook
