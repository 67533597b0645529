vkstages_tests(window vkstages::ui)
add_dependencies(test_window vkstages test_plugins)
