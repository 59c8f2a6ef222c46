target_link_libraries(minuend_bench PRIVATE minuend::debugger)
