add_subdirectory(layer)
vkstages_tests(drivers vkstages::host vkstages::ui test_driver_layer)
add_dependencies(test_drivers vkstages test_plugins)
target_compile_definitions(test_drivers PRIVATE GLFW_INCLUDE_NONE)
