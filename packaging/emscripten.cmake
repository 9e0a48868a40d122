include(/usr/share/emscripten/cmake/Modules/Platform/Emscripten.cmake)
# Every object must agree on these, the libraries' too.
set(CMAKE_C_FLAGS_INIT "-pthread -fwasm-exceptions")
set(CMAKE_CXX_FLAGS_INIT "-pthread -fwasm-exceptions")
# The headers that scripts/build-wasm has gathered.
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES "${CMAKE_INSTALL_PREFIX}/include")
