option(VKSTAGES_FUZZER "Link the readers with libFuzzer, as tools/fuzz does" OFF)

# The settings' reader is compiled here, which spares the fuzzer the rest of the UI.
add_library(fuzz_readers STATIC readers.cpp edited_captures.cpp
    ${PROJECT_SOURCE_DIR}/common/ui/shell/settings.cpp)
target_include_directories(fuzz_readers PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(fuzz_readers PRIVATE VKSTAGES_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz_readers PUBLIC vkstages::analysis vkstages::lesson PRIVATE vkstages_imgui glm::glm)
vkstages_compile_options(fuzz_readers)

if(VKSTAGES_FUZZER)
    add_executable(fuzzer libfuzzer/main.cpp)
    target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
    target_compile_options(vkstages_shader PRIVATE -fno-sanitize=vptr) # glslang has no type information
else()
    add_library(fuzzer OBJECT libfuzzer/main.cpp) # only to be compiled and linted
endif()
target_link_libraries(fuzzer PRIVATE fuzz_readers)
vkstages_compile_options(fuzzer)

add_subdirectory(quick)
