if(INTERLEAVE_FOREIGN_ABI)
    set(INSTALL_GTEST OFF CACHE BOOL "")
    add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
    foreach(library gtest gtest_main gmock gmock_main)
        # Its warnings are not ours to mend.
        target_compile_options(${library} PRIVATE -w -O0)
    endforeach()
else()
    find_package(GTest REQUIRED)
endif()
# The system's own, which sees the packages that scripts/install-packages installs.
find_program(INTERLEAVE_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(INTERLEAVE_PYTHON python3 REQUIRED)

set(test_seconds 600)
if(INTERLEAVE_SANITIZE)
    set(test_seconds 2400)
endif()

# Test code takes longer to compile than to run.
add_compile_options(-O1)

file(GLOB cases CONFIGURE_DEPENDS cases/*.ilv)
set(cases_file "${CMAKE_CURRENT_BINARY_DIR}/cases.json")
add_custom_command(OUTPUT "${cases_file}" DEPENDS support/case_header.py ${cases}
    COMMAND "${INTERLEAVE_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/support/case_header.py" "${cases_file}" ${cases}
    COMMENT "Reading the cases" VERBATIM)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources} "${cases_file}")
target_compile_definitions(test_support PRIVATE "INTERLEAVE_CASES_FILE=\"${cases_file}\"")
target_include_directories(test_support PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(test_support PUBLIC "INTERLEAVE_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
target_link_libraries(test_support PUBLIC interleave_game GTest::gmock)

# One executable, and one ctest test, from the sources in FOLDERS, if there are any.
function(interleave_test name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIBRARIES")
    list(TRANSFORM arg_FOLDERS APPEND "/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
    if(NOT sources)
        return()
    endif()
    add_executable(${name}_tests ${sources})
    interleave_compile_by_folder(${name}_tests ${sources})
    target_link_libraries(${name}_tests PRIVATE test_support GTest::gmock_main ${arg_LIBRARIES})
    add_test(NAME ${name} COMMAND ${name}_tests --gtest_brief=1)
    set_tests_properties(${name} PROPERTIES TIMEOUT ${test_seconds})
endfunction()

# One ctest test for each test_*.py in a folder.
function(interleave_python_tests folder)
    file(GLOB scripts CONFIGURE_DEPENDS "${folder}/test_*.py")
    foreach(script IN LISTS scripts)
        get_filename_component(module "${script}" NAME_WE)
        add_test(NAME ${folder}.${module} COMMAND "${INTERLEAVE_PYTHON}" -B -m unittest ${module}
            WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
        set_tests_properties(${folder}.${module} PROPERTIES
            ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support;INTERLEAVE=$<TARGET_FILE:interleave>;INTERLEAVE_SANITIZED=$<BOOL:${INTERLEAVE_SANITIZE}>" TIMEOUT ${test_seconds})
    endforeach()
endfunction()

interleave_test(engine FOLDERS lang vm prover level game)
target_precompile_headers(engine_tests PRIVATE <filesystem> <functional> <set> <stop_token> <fmt/format.h> <gmock/gmock.h>
    "${PROJECT_SOURCE_DIR}/src/vm/view.hpp")
# With a precompiled <string>, GCC's optimiser warns of impossible overruns inside it.
target_compile_options(engine_tests PRIVATE
    "$<$<CXX_COMPILER_ID:GNU>:-Wno-array-bounds;-Wno-restrict;-Wno-stringop-overflow;-Wno-stringop-overread>")
interleave_test(threads FOLDERS sync native)
if(CMAKE_CROSSCOMPILING)
    return()
endif()
interleave_python_tests(cli)

# The library's own tests again, under ThreadSanitizer, which cannot be mixed with the others.
if(NOT INTERLEAVE_SANITIZE)
    file(GLOB sync_sources CONFIGURE_DEPENDS sync/*.cpp "${PROJECT_SOURCE_DIR}/src/sync/*.cpp")
    add_executable(tsan_tests ${sync_sources})
    target_include_directories(tsan_tests PRIVATE "${PROJECT_SOURCE_DIR}/src")
    target_compile_options(tsan_tests PRIVATE -fsanitize=thread -g1)
    target_link_options(tsan_tests PRIVATE -fsanitize=thread)
    target_link_libraries(tsan_tests PRIVATE GTest::gtest_main)
    # On newer kernels, address randomisation can leave the sanitizer no room.
    add_test(NAME thread_sanitizer COMMAND setarch -R $<TARGET_FILE:tsan_tests> --gtest_brief=1)
    set_tests_properties(thread_sanitizer PROPERTIES TIMEOUT ${test_seconds})
endif()
if(TARGET interleave_ui)
    interleave_test(ui FOLDERS ui LIBRARIES interleave_ui)
    interleave_python_tests(window)
    # Races need both cores, and a double click must not be slowed into two.
    set_tests_properties(window.test_playing window.test_input PROPERTIES RUN_SERIAL TRUE)
    # The longest go first, so that no core waits for them at the end.
    set_tests_properties(engine ui window.test_layout PROPERTIES COST 100)
endif()
