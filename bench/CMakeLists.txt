add_executable(sync_bench sync_bench.cpp)
target_link_libraries(sync_bench PRIVATE interleave::sync fmt)
