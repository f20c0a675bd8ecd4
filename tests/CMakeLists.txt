# Without libFuzzer the targets are only compiled, so that they keep up with the code.
if(METERBOOK_FUZZ)
    add_executable(meterbook-fuzz fuzz/fuzz_targets.cpp)
    target_link_options(meterbook-fuzz PRIVATE -fsanitize=fuzzer)
else()
    add_library(meterbook-fuzz OBJECT fuzz/fuzz_targets.cpp)
endif()
target_link_libraries(meterbook-fuzz PRIVATE meterbook_server meterbook_estimate)

meterbook_precompile(tests HEADERS <QtTest> <QtNetwork> LIBRARIES Qt6::Test Qt6::Network)
set(CMAKE_AUTOMOC ON)
math(EXPR testBatchSize "${METERBOOK_BATCH_SIZE} / 2")

meterbook_layer(test_support support USES cli sqlite Qt6::Network Qt6::Test PRIVATE LibArchive::LibArchive)
set_source_files_properties(support/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
    "METERBOOK_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";METERBOOK_PROGRAM_FOLDER=\"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}\"")

# One program for a folder, and a CTest entry for each NAME_test.cpp in it.
# A test class is declared in a header, because the moc of Qt 6.4 cannot read raw strings.
function(meterbook_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE meterbook_test_support ${ARGN})
    meterbook_use_precompiled(${folder}_tests)
    set_target_properties(${folder}_tests PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} UNITY_BUILD_BATCH_SIZE ${testBatchSize})
    foreach(source ${sources})
        if(source MATCHES "([a-z_]+)_test\\.cpp$")
            set(name ${CMAKE_MATCH_1})
            add_test(NAME ${folder}.${name} COMMAND ${folder}_tests ${name})
            set_tests_properties(${folder}.${name} PROPERTIES TIMEOUT 300)
            if(name MATCHES "^team")
                set_tests_properties(${folder}.${name} PROPERTIES
                    FIXTURES_REQUIRED postgres RESOURCE_LOCK postgres ENVIRONMENT METERBOOK_TEST_SERVER=${serverFolder})
            endif()
        endif()
    endforeach()
endfunction()

# The team's tests share one PostgreSQL server, which the first of them starts. As root it runs as another user, who may
# not be let into the build's folder.
string(MD5 buildId ${PROJECT_BINARY_DIR})
set(serverFolder /tmp/meterbook-tests-${buildId})
add_test(NAME postgres.stop
    COMMAND sh -c "\"$0\" stop $1 2>/dev/null; rm -rf $1" ${PROJECT_SOURCE_DIR}/tools/team-server.sh ${serverFolder})
set_tests_properties(postgres.stop PROPERTIES FIXTURES_CLEANUP postgres)

meterbook_tests(core rapidcheck)
meterbook_tests(cli)
meterbook_precompile(ui_tests HEADERS <QtTest> <QtWidgets> LIBRARIES Qt6::Test Qt6::Network Qt6::Widgets)
meterbook_tests(ui meterbook_shell meterbook_printing Qt6::Charts)

# Some tests start the real program.
add_dependencies(cli_tests meterbook)
add_dependencies(ui_tests meterbook)

add_test(NAME checks.layers COMMAND ${PROJECT_SOURCE_DIR}/tools/checks/layers.py ${PROJECT_SOURCE_DIR} ${layerList})
add_test(NAME checks.can_fail COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/checks/checks_test.py)
add_test(NAME checks.catalogue COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/checks/catalogue_test.py)

# These take more than a few seconds. `test.sh --quick` leaves them out, and CTest starts them in this order.
set(slowTests
    cli.team cli.team_crowd core.planted_faults cli.causes cli.team_billing core.million_requests core.billing_simulation cli.secrets cli.budgets
    cli.connectors core.rollups cli.queue cli.runaways core.any_order cli.processes cli.crash ui.live_window
    cli.team_access cli.team_prices cli.team_files cli.team_guards cli.meter_keys cli.meter_simulation cli.held_calls cli.recount
    cli.meter_totals cli.team_totals cli.meter_overlap cli.invoice_series cli.tags cli.team_alerts cli.alerts cli.report cli.team_report
    cli.team_sessions cli.sessions
    ui.team_window ui.connections cli.archives cli.tables cli.explain cli.proxy cli.crowding cli.outbound_proxy
    cli.stripe ui.explore_page core.drivers cli.invoices ui.sources_page cli.agents cli.manual ui.overview_page ui.following cli.check
    core.shuffled_files cli.versions cli.stats cli.meter_api cli.usage ui.billing_page ui.meter_panel cli.vendor_sdks checks.can_fail)
set(cost 1000)
foreach(test ${slowTests})
    math(EXPR cost "${cost} - 1")
    set_tests_properties(${test} PROPERTIES LABELS slow COST ${cost})
endforeach()
