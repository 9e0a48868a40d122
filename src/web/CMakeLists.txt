set(common -sMODULARIZE -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sINITIAL_MEMORY=32MB
    -sSTACK_SIZE=4MB -sDEFAULT_PTHREAD_STACK_SIZE=4MB -sDYNAMIC_EXECUTION=0 -Wno-pthreads-mem-growth)

# These are most of the download, and little of the time.
foreach(module io level ui)
    target_compile_options(interleave_${module} PRIVATE -Os)
endforeach()

add_executable(interleave_page main.cpp)
target_link_libraries(interleave_page PRIVATE interleave_ui)
target_link_options(interleave_page PRIVATE ${common} --no-entry -sEXPORT_NAME=createGame -sENVIRONMENT=web,worker
    -sMIN_WEBGL_VERSION=2 -sMAX_WEBGL_VERSION=2 -sPTHREAD_POOL_SIZE=Module.workers
    -sEXPORTED_FUNCTIONS=_interleave_start,_interleave_send,_interleave_tick,_interleave_run,_free
    -sEXPORTED_RUNTIME_METHODS=FS,stringToNewUTF8 "--js-library=${CMAKE_CURRENT_SOURCE_DIR}/bridge.js")
set_target_properties(interleave_page PROPERTIES OUTPUT_NAME interleave-game
    LINK_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/bridge.js")

# The commands, for the tests and the benchmark.
target_link_options(interleave PRIVATE ${common} -sEXPORT_NAME=createCommand -sPROXY_TO_PTHREAD -sEXIT_RUNTIME -sPTHREAD_POOL_SIZE=3
    -sEXPORTED_RUNTIME_METHODS=FS -sENVIRONMENT=web,worker)
