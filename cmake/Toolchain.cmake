# Compiler settings that every target shares.

set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# Most of a file's build time is Qt's headers, so files compile in batches.
option(CMAKE_UNITY_BUILD "Compile in batches" ON)
set(METERBOOK_BATCH_SIZE 12 CACHE STRING "Files in a batch. More build faster from cold, and slower after a change.")
set(CMAKE_UNITY_BUILD_BATCH_SIZE ${METERBOOK_BATCH_SIZE})

# Told that the compiler has concepts, the moc of Qt 6.4 tries to parse the standard library's, and fails.
set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF)

option(METERBOOK_WERROR "Treat warnings as errors" OFF)
set(METERBOOK_SANITIZE "" CACHE STRING "The sanitizers to build with, such as address,undefined or thread")
option(METERBOOK_FUZZ "Build for libFuzzer, which needs Clang" OFF)

add_compile_options(-Wall -Wextra $<$<BOOL:${METERBOOK_WERROR}>:-Werror>)
# Designated initializers leave the other members at their defaults on purpose.
add_compile_options(-Wno-missing-field-initializers)
# g++ 12 raises these inside its own std::string and std::optional when it optimises (GCC bugs 105329 and 80635).
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
add_compile_definitions(QT_NO_KEYWORDS QT_DISABLE_DEPRECATED_BEFORE=0x060400)

if(METERBOOK_SANITIZE)
    set(isSanitized ON)
    add_compile_options(-fsanitize=${METERBOOK_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${METERBOOK_SANITIZE})
    # These two take over a quarter of the build's time, and reading through a null pointer crashes without them.
    if(NOT METERBOOK_FUZZ)
        add_compile_options(-fno-sanitize=null,alignment)
    endif()
endif()
if(METERBOOK_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE_PROGRAM})
endif()

find_program(MOLD_PROGRAM mold)
if(MOLD_PROGRAM)
    add_link_options(-fuse-ld=mold)
endif()

# Compiles the files of resources/NAME into the target, where they open as ":/NAME/...". The rest goes to rcc.
function(meterbook_resources target name)
    file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/${name}/*)
    qt_add_resources(${target} ${name} PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${files} OPTIONS ${ARGN})
endfunction()

# One static library of the sources in FOLDER, named meterbook_NAME.
function(meterbook_layer name folder)
    cmake_parse_arguments(PARSE_ARGV 2 LAYER "" "" "PUBLIC;PRIVATE")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(meterbook_${name} STATIC ${sources})
    target_include_directories(meterbook_${name} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(meterbook_${name} PUBLIC ${LAYER_PUBLIC} PRIVATE ${LAYER_PRIVATE})
endfunction()

# The plugin meterbook-NAME.so, of the sources in plugins/NAME, which the layer USER loads when it needs it.
function(meterbook_plugin name user)
    file(GLOB sources CONFIGURE_DEPENDS plugins/${name}/*.cpp plugins/${name}/*.h)
    add_library(meterbook-${name} MODULE ${sources})
    target_link_libraries(meterbook-${name} PRIVATE meterbook_base ${ARGN})
    target_link_options(meterbook-${name} PRIVATE $<$<NOT:$<BOOL:${isSanitized}>>:LINKER:--no-undefined>)
    set_target_properties(meterbook-${name} PROPERTIES
        PREFIX "" CXX_VISIBILITY_PRESET hidden LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
    add_dependencies(${user} meterbook-${name})
endfunction()
