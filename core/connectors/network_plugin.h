#pragma once

#include "core/base/plugin.h"
#include "core/plugins/network/http_sender.h"
#include "core/plugins/network/keychain.h"
#include "core/plugins/network/sealing.h"

namespace meterbook {

/// The only way to these functions, which no program links.
struct NetworkPlugin {
    decltype(&meterbook::isLoopback) isLoopback;
    decltype(&meterbook::makeHttpSender) makeHttpSender;
    decltype(&meterbook::readKeychain) readKeychain;
    decltype(&meterbook::writeKeychain) writeKeychain;
    decltype(&meterbook::eraseFromKeychain) eraseFromKeychain;
    decltype(&meterbook::seal) seal;
    decltype(&meterbook::unseal) unseal;
};

[[nodiscard]] inline const NetworkPlugin& networkPlugin() {
    static const auto* const plugin = static_cast<const NetworkPlugin*>(loadPlugin("network"));
    return *plugin;
}

} // namespace meterbook
