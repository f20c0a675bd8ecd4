meterbook_precompile(ui HEADERS <QtWidgets> LIBRARIES Qt6::Widgets)
set(CMAKE_AUTOMOC ON)

meterbook_layer(theme theme USES Qt6::Widgets text PRIVATE Qt6::Svg Qt6::DBus)
meterbook_layer(models models USES theme billing estimate sessions)
meterbook_layer(widgets widgets USES models)
meterbook_layer(charts charts USES models PRIVATE Qt6::Charts)
meterbook_layer(service service USES Qt6::Widgets server team insights alerts)
meterbook_layer(parts parts USES widgets charts service)

# Each folder of pages/ is a layer, so that no page includes another.
file(GLOB pages CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pages pages/*)
foreach(page ${pages})
    meterbook_layer(${page}_page pages/${page} USES parts PRIVATE printing)
endforeach()
list(TRANSFORM pages APPEND _page)
meterbook_layer(shell shell USES ${pages} PRIVATE printing Qt6::DBus Qt6::Svg)

meterbook_resources(meterbook_theme icons)
meterbook_resources(meterbook_theme theme)
