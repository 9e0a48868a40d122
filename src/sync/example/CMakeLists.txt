cmake_minimum_required(VERSION 4.4)
project(Hatch LANGUAGES CXX)

find_package(InterleaveSync REQUIRED)
add_executable(hatch hatch.cpp)
target_link_libraries(hatch PRIVATE interleave::sync)
