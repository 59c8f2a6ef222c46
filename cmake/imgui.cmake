# minuend_imgui: Dear ImGui with its SDL backends.
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET GLOBAL imgui)

# Debian ships the source of Dear ImGui's backends among the package's examples.
find_path(MINUEND_IMGUI_BACKENDS imgui_impl_sdlrenderer.cpp
          PATHS ${imgui_PREFIX}/share/doc/libimgui-dev/examples/backends ${imgui_INCLUDEDIR}/backends
          DOC "The folder that holds imgui_impl_sdl.cpp and imgui_impl_sdlrenderer.cpp")
if(NOT EXISTS ${MINUEND_IMGUI_BACKENDS}/imgui_impl_sdl.cpp)
  message(FATAL_ERROR
    "The debugger's window needs Dear ImGui's imgui_impl_sdl.cpp and imgui_impl_sdlrenderer.cpp. They come with "
    "libimgui-dev's documentation, which slim systems leave out. Install it with\n"
    "  sudo apt-get install --reinstall -o 'Dpkg::Options::=--path-include=/usr/share/doc/libimgui-dev/*' libimgui-dev\n"
    "or name their folder with -DMINUEND_IMGUI_BACKENDS=FOLDER.")
endif()

add_library(minuend_imgui STATIC ${MINUEND_IMGUI_BACKENDS}/imgui_impl_sdl.cpp
                                 ${MINUEND_IMGUI_BACKENDS}/imgui_impl_sdlrenderer.cpp)
target_include_directories(minuend_imgui SYSTEM PUBLIC ${imgui_INCLUDEDIR}/backends)
target_link_libraries(minuend_imgui PUBLIC PkgConfig::imgui SDL2::SDL2)
target_compile_options(minuend_imgui PRIVATE -w)
set_target_properties(minuend_imgui PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
