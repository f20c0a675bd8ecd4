# Without libFuzzer the targets are only compiled, so that they keep up with the code.
if(METERBOOK_FUZZ)
    add_executable(meterbook-fuzz fuzz/fuzz_targets.cpp)
    target_link_options(meterbook-fuzz PRIVATE -fsanitize=fuzzer)
else()
    add_library(meterbook-fuzz OBJECT fuzz/fuzz_targets.cpp)
endif()
target_link_libraries(meterbook-fuzz PRIVATE meterbook_server meterbook_estimate)

set(CMAKE_AUTOMOC ON)
math(EXPR testBatchSize "${METERBOOK_BATCH_SIZE} / 2")

meterbook_layer(test_support support PUBLIC meterbook_cli Qt6::Network Qt6::Test PRIVATE LibArchive::LibArchive)
target_compile_definitions(meterbook_test_support
    PUBLIC METERBOOK_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PRIVATE METERBOOK_PROGRAM_FOLDER="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
add_dependencies(meterbook_test_support meterbook meterbook-pdf)

# One program for a folder, and a CTest entry for each NAME_test.cpp in it.
# A test class is declared in a header, because the moc of Qt 6.4 cannot read raw strings.
function(meterbook_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE meterbook_test_support ${ARGN})
    set_target_properties(${folder}_tests PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} UNITY_BUILD_BATCH_SIZE ${testBatchSize})
    foreach(source ${sources})
        if(source MATCHES "([a-z_]+)_test\\.cpp$")
            add_test(NAME ${folder}.${CMAKE_MATCH_1} COMMAND ${folder}_tests ${CMAKE_MATCH_1})
            set_tests_properties(${folder}.${CMAKE_MATCH_1} PROPERTIES TIMEOUT 300)
        endif()
    endforeach()
endfunction()

meterbook_tests(core rapidcheck)
meterbook_tests(cli)
meterbook_tests(ui meterbook_shell meterbook_printing Qt6::Charts)

# A program looks for its plugins beside itself.
foreach(plugin meterbook-zip.so meterbook-network.so meterbook-http.so meterbook-postgres.so)
    file(CREATE_LINK ../bin/${plugin} ${CMAKE_CURRENT_BINARY_DIR}/${plugin} SYMBOLIC)
endforeach()

# Some tests start the real programs.
target_compile_definitions(cli_tests PRIVATE
    METERBOOK_PROGRAM="$<TARGET_FILE:meterbook>" METERBOOK_DESKTOP_PROGRAM="$<TARGET_FILE:meterbook-desktop>")
add_dependencies(cli_tests meterbook meterbook-desktop)
