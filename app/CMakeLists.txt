meterbook_layer(cli cli USES server summary sessions estimate team alerts PRIVATE CLI11::CLI11)
target_compile_definitions(meterbook_cli PRIVATE METERBOOK_VERSION="${PROJECT_VERSION}")
add_executable(meterbook cli/main.cpp)
target_link_libraries(meterbook PRIVATE meterbook_cli)

add_executable(meterbook-pdf pdf/main.cpp)
target_link_libraries(meterbook-pdf PRIVATE meterbook_printing)
add_dependencies(meterbook meterbook-pdf)

add_executable(meterbook-desktop desktop/main.cpp)
target_compile_definitions(meterbook-desktop PRIVATE METERBOOK_VERSION="${PROJECT_VERSION}")
target_link_libraries(meterbook-desktop PRIVATE meterbook_shell)
