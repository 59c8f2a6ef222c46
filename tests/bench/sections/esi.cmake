target_sources(minuend_bench PRIVATE ${CMAKE_CURRENT_LIST_DIR}/esi/code_generator.cpp
                                     ${CMAKE_CURRENT_LIST_DIR}/esi/system_guest.cpp)
