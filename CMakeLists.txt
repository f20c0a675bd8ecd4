cmake_minimum_required(VERSION 3.25)
project(Meterbook VERSION 0.1.0 LANGUAGES CXX)

include(cmake/Toolchain.cmake)

find_package(Qt6 6.4 REQUIRED COMPONENTS Core Network Widgets Charts Svg DBus Test)
find_package(SQLite3 3.37 REQUIRED)
find_package(simdjson REQUIRED)
find_package(CLI11 REQUIRED)
find_package(LibArchive REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_package(Boost 1.81 REQUIRED CONFIG)
find_package(Qt6Keychain REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(Threads REQUIRED)
find_path(XXHASH_HEADERS xxhash.h REQUIRED)

add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(tools)

enable_testing()
add_subdirectory(tests)
