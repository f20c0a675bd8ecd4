#include "core/book/write/senders.h"

namespace meterbook {
namespace {

/// Applications choose their ids, so each account's event is a request of its own. They stay in the order in
/// which they came, so that a later one changes no other's id.
std::vector<Sighting> requestsOfSenders(std::vector<Sighting> events, const Deriver& derive) {
    std::vector<Sighting> requests;
    for (auto first = events.begin(); first != events.end();) {
        const auto end = std::stable_partition(
            first, events.end(), [account = first->record.labels[Label::Account]](const Sighting& each) {
                return each.record.labels[Label::Account] == account;
            });
        // What an agent's total has made of the event wins over its sender's word.
        if (const auto restated = std::ranges::find_if(first, end, &Sighting::isRest); restated != end) {
            requests.emplace_back(*restated).record.extent = Extent::Request;
        } else {
            std::ranges::move(derive({first, end}), std::back_inserter(requests));
        }
        first = end;
    }
    return requests;
}

/// An event adds the labels that a log lacks.
void takeSendersLabels(Sighting& request, const Sighting& event) {
    for (const Label label : senderLabels) {
        if (request.record.labels[label].empty() && request.defaults.labels[label].empty()) {
            request.defaults.labels[label] = event.record.labels[label];
        }
    }
    request.defaults.labels.tags().fillFrom(event.record.labels.tags());
}

} // namespace

std::vector<Sighting> deriveBesideSenders(std::span<const Sighting> sightings, const SourceOrder& order,
                                          const Deriver& derive) {
    std::vector<Sighting> events;
    std::vector<Sighting> own;
    std::ranges::partition_copy(sightings, std::back_inserter(events), std::back_inserter(own),
                                [&](const Sighting& each) { return order.isSendersWord(each); });
    if (std::ranges::all_of(own, &Sighting::isReplaced)) {
        return requestsOfSenders(std::move(events), derive);
    }
    std::vector<Sighting> requests = derive(own);
    if (events.empty() || requests.empty() || requests.front().sourceId == order.meterId) {
        return requests;
    }
    const auto senderOf = [](const Sighting& each) { return each.record.labels[Label::Account]; };
    const std::string payer = order.payerOf(requests.front());
    const auto event = payer.empty() ? events.begin() : std::ranges::find(events, payer, senderOf);
    if (event != events.end()) {
        takeSendersLabels(requests.front(), *event);
    }
    // Where only their word says whose it is, the first to claim it must not free another of its own claim.
    if (payer.empty()) {
        std::erase_if(
            events, [&, first = senderOf(*event)](const Sighting& each) { return senderOf(each) == first; });
        std::ranges::move(requestsOfSenders(std::move(events), derive), std::back_inserter(requests));
    }
    return requests;
}

} // namespace meterbook
