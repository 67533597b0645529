#pragma once

#include "capture/value.hpp"

// What the fuzzer and the quick seeded test both run. Each takes any bytes, and says whether its reader
// accepted them. Whatever else happens is a fault: a broken promise is a std::logic_error.
namespace vkstages::test {

bool tryCapture(std::string_view edits); // see edited_captures.hpp
bool tryLesson(std::string_view bytes);
bool trySettings(std::string_view bytes);

bool tryCaptureFile(const capture::Value& file);

} // namespace vkstages::test
