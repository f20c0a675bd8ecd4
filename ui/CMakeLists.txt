set(CMAKE_AUTOMOC ON)

meterbook_layer(theme theme PUBLIC Qt6::Widgets PRIVATE Qt6::Svg Qt6::DBus)
meterbook_layer(models models PUBLIC meterbook_theme meterbook_billing meterbook_estimate meterbook_insights)
meterbook_layer(widgets widgets PUBLIC meterbook_models)
meterbook_layer(charts charts PUBLIC meterbook_models PRIVATE Qt6::Charts)
meterbook_layer(service service PUBLIC meterbook_server meterbook_team)
meterbook_layer(pages pages PUBLIC meterbook_widgets meterbook_charts meterbook_service PRIVATE meterbook_printing)
meterbook_layer(shell shell PUBLIC meterbook_pages PRIVATE Qt6::DBus Qt6::Svg)

meterbook_resources(meterbook_theme icons)
meterbook_resources(meterbook_theme theme)
