# The library builds and installs alone: cmake -S src/sync -B build-sync
cmake_minimum_required(VERSION 4.4)
project(InterleaveSync VERSION 0.1.0 LANGUAGES CXX)

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
find_package(Threads REQUIRED)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB headers CONFIGURE_DEPENDS *.hpp)
add_library(interleave_sync STATIC ${sources})
add_library(interleave::sync ALIAS interleave_sync)
set_target_properties(interleave_sync PROPERTIES EXPORT_NAME sync POSITION_INDEPENDENT_CODE ON)
target_compile_features(interleave_sync PUBLIC cxx_std_20)
target_include_directories(interleave_sync PUBLIC
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/..>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/interleave>")
target_link_libraries(interleave_sync PUBLIC Threads::Threads)
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(_LIBCPP_VERSION version INTERLEAVE_LIBCXX)
if(INTERLEAVE_LIBCXX)
    # Until libc++ 20, std::stop_token is behind this flag.
    target_compile_options(interleave_sync PUBLIC -fexperimental-library)
    target_link_options(interleave_sync PUBLIC -fexperimental-library)
endif()
if(WIN32)
    target_link_libraries(interleave_sync PUBLIC synchronization)
endif()

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/InterleaveSync")
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/InterleaveSyncConfig.cmake" [[
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include("${CMAKE_CURRENT_LIST_DIR}/InterleaveSyncTargets.cmake")
]])
write_basic_package_version_file(InterleaveSyncConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS interleave_sync EXPORT InterleaveSyncTargets)
install(EXPORT InterleaveSyncTargets NAMESPACE interleave:: DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/InterleaveSyncConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/InterleaveSyncConfigVersion.cmake"
        DESTINATION "${package_dir}")
install(FILES ${headers} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/interleave/sync")
