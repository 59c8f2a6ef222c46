# The man page and the shell completions are made from the commands, at build time.
add_executable(minuend_manual)
target_link_libraries(minuend_manual PRIVATE minuend::frontend)
target_compile_definitions(minuend_manual PRIVATE MINUEND_RTL=$<BOOL:${MINUEND_RTL}> MINUEND_VERSION="${PROJECT_VERSION}")
target_compile_options(minuend_manual PRIVATE -O0)
minuend_sources(minuend_manual ${CMAKE_CURRENT_SOURCE_DIR})

set(folder ${PROJECT_BINARY_DIR}/manual)
set(pages ${folder}/minuend.1 ${folder}/minuend.bash ${folder}/minuend.zsh ${folder}/minuend.fish)
file(MAKE_DIRECTORY ${folder})
add_custom_command(OUTPUT ${pages} COMMAND minuend_manual ${folder} DEPENDS minuend_manual
                   COMMENT "Writing the man page and shell completions" VERBATIM)
add_custom_target(manual ALL DEPENDS ${pages})
