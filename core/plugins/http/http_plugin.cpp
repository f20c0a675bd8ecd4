#include "core/base/plugin.h"
#include "core/plugins/http/listener.h"
#include "core/plugins/http/pooled_origin.h"

const void* meterbookPlugin() {
    using namespace meterbook;
    static constexpr HttpPlugin plugin{.listen = makeListener, .makeOrigin = makePooledOrigin};
    return &plugin;
}
