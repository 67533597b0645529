#include "ui/shell/settings.hpp"

#include "base/error.hpp"
#include "capture/json.hpp"

namespace vkstages::ui {
namespace {

constexpr std::uint32_t settingsFormat = 1;

void readNumber(const capture::Value& value, float least, float most, float& setting) {
    using Kind = capture::Value::Kind;
    if (value.kind() == Kind::Float || value.kind() == Kind::Unsigned || value.kind() == Kind::Signed)
        setting = static_cast<float>(ImClamp<double>(value.as<double>(), least, most));
}

} // namespace

Settings parseSettings(std::string_view json) {
    const capture::Value stored = capture::parseJson(json);
    if (stored["format"].u64() == 0) throw InputError("it has no format version");
    if (stored["format"].u64() > settingsFormat)
        throw InputError("it was written by a later version of vkstages");

    Settings settings;
    settings.light = stored["theme"].text() == "light";
    readNumber(stored["zoom"], 0.6F, 2.5F, settings.zoom);
    readNumber(stored["left"], 0.04F, 0.86F, settings.left);
    readNumber(stored["right"], 0.04F, 0.86F, settings.right);
    settings.right = ImMin(settings.right, 0.9F - settings.left);
    readNumber(stored["bottom"], 0.04F, 0.7F, settings.bottom);
    if (!stored["panel"].text().empty()) settings.panel = stored["panel"].text();
    settings.language = stored["language"].text();
    return settings;
}

std::string settingsJson(const Settings& settings) {
    return toJson(capture::Value::record({{"format", settingsFormat},
                                          {"theme", settings.light ? "light" : "dark"},
                                          {"zoom", settings.zoom},
                                          {"left", settings.left},
                                          {"right", settings.right},
                                          {"bottom", settings.bottom},
                                          {"panel", settings.panel},
                                          {"language", settings.language}})) +
           "\n";
}

} // namespace vkstages::ui
