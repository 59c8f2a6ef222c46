# minuend_imgui: Dear ImGui with its SDL backends; or else MINUEND_DEBUG_WINDOW is switched off.
set(newest_tried_imgui 1.90.1)

pkg_check_modules(imgui QUIET IMPORTED_TARGET imgui>=1.86)
if(NOT imgui_FOUND)
  minuend_switch_off(DEBUG_WINDOW "The debugger's window needs Dear ImGui 1.86 or later (Debian: libimgui-dev), "
                                  "which was not found.")
  return()
endif()

# Debian ships the source of Dear ImGui's backends among the package's examples.
find_path(MINUEND_IMGUI_BACKENDS NAMES imgui_impl_sdlrenderer2.cpp imgui_impl_sdlrenderer.cpp
          PATHS ${imgui_PREFIX}/share/doc/libimgui-dev/examples/backends ${imgui_INCLUDEDIR}/backends
          DOC "The folder that holds the source of Dear ImGui's SDL backends")
# Their names gained a 2 in version 1.89.
file(GLOB backends ${MINUEND_IMGUI_BACKENDS}/imgui_impl_sdl*.cpp)
list(FILTER backends INCLUDE REGEX "_sdl(renderer)?2?\\.cpp$")
list(LENGTH backends count)
if(NOT count EQUAL 2)
  minuend_switch_off(DEBUG_WINDOW
    "The debugger's window needs the source of Dear ImGui's backends for SDL 2 and its renderer. They come with "
    "libimgui-dev's documentation, which slim systems leave out. Install it with\n"
    "  sudo apt-get install --reinstall -o 'Dpkg::Options::=--path-include=/usr/share/doc/libimgui-dev/*' libimgui-dev\n"
    "or name their folder with -DMINUEND_IMGUI_BACKENDS=FOLDER.")
  return()
endif()

set(backend_headers ${imgui_INCLUDEDIR}/backends ${MINUEND_IMGUI_BACKENDS})
if(imgui_VERSION VERSION_GREATER newest_tried_imgui)
  file(GLOB window_sources ${PROJECT_SOURCE_DIR}/frontend/debugger/gui/*.cpp)
  minuend_compiles(minuend_imgui_${imgui_VERSION}_serves SOURCES ${backends} ${window_sources}
                   INCLUDES ${backend_headers}
                   LINK_LIBRARIES PkgConfig::imgui SDL2::SDL2 fmt::fmt nlohmann_json::nlohmann_json)
  if(NOT minuend_imgui_${imgui_VERSION}_serves)
    minuend_switch_off(DEBUG_WINDOW "The debugger's window does not compile with Dear ImGui ${imgui_VERSION}. "
                                    "Versions 1.86 to ${newest_tried_imgui} serve.")
    return()
  endif()
endif()

add_library(minuend_imgui STATIC ${backends})
target_include_directories(minuend_imgui SYSTEM PUBLIC ${backend_headers})
target_link_libraries(minuend_imgui PUBLIC PkgConfig::imgui SDL2::SDL2)
target_compile_options(minuend_imgui PRIVATE -w)
set_target_properties(minuend_imgui PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
