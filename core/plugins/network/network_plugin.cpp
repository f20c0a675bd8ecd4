#include "core/connectors/network_plugin.h"

#include "core/base/plugin.h"

const void* meterbookPlugin() {
    using namespace meterbook;
    static constexpr NetworkPlugin plugin{.isLoopback = isLoopback,
                                          .makeHttpSender = makeHttpSender,
                                          .readKeychain = readKeychain,
                                          .writeKeychain = writeKeychain,
                                          .eraseFromKeychain = eraseFromKeychain,
                                          .seal = seal,
                                          .unseal = unseal};
    return &plugin;
}
