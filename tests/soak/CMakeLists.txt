vkstages_tests(soak vkstages::host vkstages::ui)
target_compile_definitions(test_soak PRIVATE GLFW_INCLUDE_NONE)
add_dependencies(test_soak vkstages stage_flat test_plugins)
