# The default model is made when the project is built, by the program in this folder.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(vkstages_make_ewer ${sources})
target_link_libraries(vkstages_make_ewer PRIVATE vkstages_import_core glm::glm)
vkstages_compile_options(vkstages_make_ewer)
set_target_properties(vkstages_make_ewer PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
if(NOT MSVC)
    # It paints a million pixels, which is slow without inlining.
    target_compile_options(vkstages_make_ewer PRIVATE $<$<CONFIG:Debug>:-O1>)
endif()

set(folder ${VKSTAGES_DATA_DIR}/assets)
set(files ${folder}/ewer.obj ${folder}/ewer.mtl ${folder}/ewer_colour.png ${folder}/ewer_normal.png)
add_custom_command(OUTPUT ${files}
    COMMAND vkstages_make_ewer
    WORKING_DIRECTORY ${folder}
    DEPENDS vkstages_make_ewer COMMENT "Making the default model" VERBATIM)
file(MAKE_DIRECTORY ${folder})
add_custom_target(vkstages_assets ALL DEPENDS ${files})
add_dependencies(vkstages_import vkstages_assets)

add_subdirectory(crowd)
