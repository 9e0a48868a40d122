cmake_minimum_required(VERSION 4.4)
project(Interleave VERSION 0.1.0 LANGUAGES C CXX)

option(INTERLEAVE_WINDOW "Build the window; without it, no X or OpenGL is needed" ON)
option(INTERLEAVE_TESTS "Build the tests" OFF)
option(INTERLEAVE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(INTERLEAVE_FUZZ "Build the libFuzzer targets; needs Clang" OFF)
option(INTERLEAVE_BY_FOLDER "Compile each folder as one unit, which is far quicker from nothing" ON)
option(INTERLEAVE_WERROR "Treat warnings as errors" OFF)

# Debian's cross compilers are older, and build only the Windows and ARM programs.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 16 AND NOT CMAKE_CROSSCOMPILING)
    message(FATAL_ERROR "Interleave needs GCC 16, not ${CMAKE_CXX_COMPILER_VERSION}. scripts/install-toolchain installs it.")
endif()

set(CMAKE_C_STANDARD 23)
set(CMAKE_CXX_STANDARD 23)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version INTERLEAVE_LIBCXX)
if(INTERLEAVE_LIBCXX)
    # Until libc++ 20, std::jthread and std::stop_token are behind this flag.
    add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fexperimental-library>")
    add_link_options(-fexperimental-library)
endif()
option(INTERLEAVE_FOREIGN_ABI "The packaged C++ libraries cannot be linked; use their headers and sources"
    "${INTERLEAVE_LIBCXX}")

include(third_party/dependencies.cmake)
include(third_party/embed.cmake)
if(INTERLEAVE_WINDOW)
    include(third_party/window_dependencies.cmake)
endif()

# Clang's -Wconversion also covers signedness; this makes both compilers check the same.
add_compile_options(
    "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wconversion;-Wno-sign-conversion;-Wshadow>"
    "$<$<AND:$<COMPILE_LANGUAGE:CXX>,$<BOOL:${INTERLEAVE_WERROR}>>:-Werror>")

if(EMSCRIPTEN)
    # Sizes have 32 bits there, and the machine's 64-bit addresses index its arrays throughout. A
    # number that a program chose must be compared with its bound before it is narrowed.
    add_compile_options(-Wno-shorten-64-to-32)
endif()

if(INTERLEAVE_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=address,undefined)
endif()
if(INTERLEAVE_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# The sources of a folder, with those of its subfolders, are compiled together, so their private
# names must differ.
function(interleave_compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${INTERLEAVE_BY_FOLDER} UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS ARGN)
        get_filename_component(folder "${source}" DIRECTORY)
        file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
        string(REGEX REPLACE "^[^/]+/([^/]+)/?([^/]*).*" "\\1_\\2" group "${folder}")
        set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
    endforeach()
endfunction()

# One static library per folder of src/, from all its sources.
function(interleave_module name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/${name}/*.cpp")
    if(EMSCRIPTEN)
        list(FILTER sources EXCLUDE REGEX "/src/ui/desktop/")
    else()
        list(FILTER sources EXCLUDE REGEX "/src/ui/browser/")
    endif()
    add_library(interleave_${name} STATIC ${sources})
    interleave_compile_by_folder(interleave_${name} ${sources})
    target_include_directories(interleave_${name} PUBLIC "${PROJECT_SOURCE_DIR}/src")
    target_link_libraries(interleave_${name} ${ARGN})
endfunction()

# Generates FOLDER/all.hpp, which includes every header in a folder of src/, so that adding a
# primitive adds to no list.
function(interleave_gather target folder)
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/src" "src/${folder}/*.hpp")
    list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
    list(JOIN headers "" lines)
    file(CONFIGURE OUTPUT "generated/${folder}/all.hpp" CONTENT "${lines}")
    target_include_directories(${target} PRIVATE "${CMAKE_BINARY_DIR}/generated")
endfunction()

interleave_module(lang PUBLIC fmt)
interleave_module(vm PUBLIC interleave_lang)
add_subdirectory(src/sync)
interleave_module(prover PUBLIC interleave_vm PRIVATE interleave::sync xxhash)
interleave_module(native PUBLIC interleave_prover interleave::sync)
interleave_module(io PUBLIC interleave_lang nlohmann_json::nlohmann_json PRIVATE libzip utfcpp)
interleave_module(level PUBLIC interleave_prover interleave_io)
interleave_module(game PUBLIC interleave_level interleave_native PRIVATE xxhash utfcpp)

interleave_gather(interleave_vm vm/primitives)
interleave_gather(interleave_native native/primitives)
interleave_gather(interleave_game game/words/primitives)

interleave_files(system_header_files assets/c/include *.h *.txt)
interleave_embed(interleave_lang embedded_system_headers FILES ${system_header_files})
interleave_files(c_library_files assets/c/library *.c)
interleave_embed(interleave_lang embedded_c_library FILES ${c_library_files})
interleave_files(level_files levels *.json)
interleave_embed(interleave_level embedded_levels FILES ${level_files})
interleave_embed(interleave_level embedded_icon_names FILES "names=${ICON_NAMES}")
interleave_files(art_files assets/art *.art)
interleave_embed(interleave_level embedded_art FILES ${art_files})
interleave_files(authoring_files assets/authoring *.json)
interleave_embed(interleave_game embedded_authoring_files FILES ${authoring_files})
interleave_files(report_files assets/report *.css)
interleave_embed(interleave_game embedded_report_files FILES ${report_files})

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(interleave ${cli_sources})
interleave_compile_by_folder(interleave ${cli_sources})
target_link_libraries(interleave PRIVATE interleave_game CLI11::CLI11)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # A computer that it is installed on may have an older libstdc++ than the compiler's.
    target_link_options(interleave PRIVATE -static-libstdc++ -static-libgcc)
endif()
set_source_files_properties(src/cli/main.cpp PROPERTIES COMPILE_DEFINITIONS
    "INTERLEAVE_VERSION=\"${PROJECT_VERSION}\"")

if(INTERLEAVE_WINDOW)
    interleave_module(ui PUBLIC interleave_game imgui
        PRIVATE $<TARGET_NAME_IF_EXISTS:glad> $<TARGET_NAME_IF_EXISTS:glfw> PkgConfig::md4c utfcpp
        $<TARGET_NAME_IF_EXISTS:Fontconfig::Fontconfig>)
    interleave_files(asset_files assets themes/*.json glossary.md)
    interleave_embed(interleave_ui embedded_assets FILES ${asset_files} ${font_files})
endif()
if(EMSCRIPTEN)
    add_subdirectory(src/web)
elseif(INTERLEAVE_WINDOW)
    # Only so that the linters know how to read them.
    file(GLOB page_sources CONFIGURE_DEPENDS src/web/*.cpp src/ui/browser/*.cpp)
    add_library(interleave_page OBJECT EXCLUDE_FROM_ALL ${page_sources})
    target_link_libraries(interleave_page PRIVATE interleave_ui utfcpp)
    target_link_libraries(interleave PRIVATE interleave_ui)
    set_source_files_properties(src/cli/window.cpp PROPERTIES COMPILE_DEFINITIONS INTERLEAVE_WINDOW)
endif()

include(packaging/install.cmake)

if(INTERLEAVE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(INTERLEAVE_FUZZ OR INTERLEAVE_TESTS)
    add_subdirectory(tests/fuzz)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()
