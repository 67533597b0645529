add_subdirectory(faulty)
vkstages_tests(mistakes vkstages::host vkstages::ui)
add_dependencies(test_mistakes vkstages stage_faulty)
target_compile_definitions(test_mistakes PRIVATE FAULTY_PLUGIN_FOLDER="${CMAKE_CURRENT_BINARY_DIR}/plugins")
