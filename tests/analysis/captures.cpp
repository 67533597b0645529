#include "captures.hpp"

#include "host/headless.hpp"

#include <algorithm>

namespace vkstages::test {
namespace {

host::Arguments smallPicture() {
    return {.size = VkExtent2D{64, 48}};
}

Capture run(host::Headless& headless, const host::OptionValues& options) {
    headless.start(options);
    return headless.captureFrame(1);
}

} // namespace

Capture captureOf(std::string_view stage, const Settings& settings) {
    host::Headless headless(smallPicture());
    host::OptionValues options = headless.defaultsOf(stage);
    host::applySettings(options, settings);
    Capture capture = run(headless, options);
    capture.statistics.clear(); // they would not fit the altered calls
    return capture;
}

void forEachShippedCapture(const std::function<void(const std::string&, const Capture&)>& visit) {
    host::Headless headless(smallPicture());
    for (const auto& plugin : headless.catalogue().plugins)
        for (const Variant& variant : plugin->info.variants) {
            host::OptionValues options = headless.defaultsOf(plugin->info.id);
            options.set(host::variantKey, variant.id);
            const std::string label = plugin->info.id + " " + variant.id;
            visit(label, run(headless, options));
            // These two change a frame's commands; the other choices change only state.
            for (const Option& option : plugin->info.options)
                if ((option.key == "sync" || option.key == "samples") && options.applies(option))
                    for (const std::string& value :
                         host::offeredValues(option, headless.device().gpu().physicalDevice)) {
                        if (value == options.choice(option.key)) continue;
                        host::OptionValues changed = options;
                        changed.set(option.key, value);
                        visit(std::string(label).append(" ").append(value), run(headless, changed));
                    }
        }
}

std::size_t indexOf(const capture::Frame& frame, std::string_view call, std::size_t nth) {
    for (std::size_t index = 0; index < frame.commands.size(); ++index)
        if (frame.commands[index].name() == call && nth-- == 0) return index;
    throw std::out_of_range("too few of " + std::string(call));
}

capture::Object& objectNamed(Capture& capture, std::string_view name) {
    for (auto& [id, object] : capture.objects)
        if (object.name == name) return object;
    throw std::out_of_range("nothing is called " + std::string(name));
}

ObjectId drawnPipeline(const Capture& capture, std::size_t nth) {
    return capture.frame.commands[indexOf(capture.frame, "vkCmdBindPipeline", nth)].args["pipeline"].id();
}

ObjectId begunPass(const Capture& capture, std::size_t nth) {
    return capture.frame.commands[indexOf(capture.frame, "vkCmdBeginRenderPass", nth)]
        .args["pRenderPassBegin"]["renderPass"]
        .id();
}

Value withAt(const Value& value, std::string_view path, const Value& replacement) {
    if (path.empty()) {
        const bool named = value.kind() == Value::Kind::Constant || value.kind() == Value::Kind::Flags;
        return named ? Value::named(*value.type(), replacement.u64()) : replacement;
    }
    const std::string step(path.substr(0, path.find('.')));
    path.remove_prefix(std::min(path.size(), step.size() + 1));
    if (value.kind() == Value::Kind::List) {
        const std::size_t index = std::stoul(step);
        return value.with(index, withAt(value[index], path, replacement));
    }
    if (std::ranges::count(value.fields(), step, &capture::Field::name) == 0)
        throw std::out_of_range("no member " + step);
    return value.with(step, withAt(value[step], path, replacement));
}

void setInfo(Capture& capture, ObjectId id, std::string_view path, const Value& replacement) {
    Value& info = capture.objects.at(id).info;
    info = withAt(info, path, replacement);
}

void forEachFrame(Capture& capture, const std::function<void(capture::Frame&)>& change) {
    for (std::shared_ptr<const capture::Frame>& frame : capture.earlier) {
        auto changed = std::make_shared<capture::Frame>(*frame);
        change(*changed);
        frame = std::move(changed);
    }
    change(capture.frame);
}

void setArgument(Capture& capture, std::string_view call, std::size_t nth, std::string_view path,
                 const Value& replacement) {
    forEachFrame(capture, [&](capture::Frame& frame) {
        Value& args = frame.commands[indexOf(frame, call, nth)].args;
        args = withAt(args, path, replacement);
    });
}

void dropCall(Capture& capture, std::string_view call, std::size_t nth) {
    forEachFrame(capture, [&](capture::Frame& frame) {
        frame.commands.erase(frame.commands.begin() + static_cast<std::ptrdiff_t>(indexOf(frame, call, nth)));
    });
}

std::vector<std::string> rootsOf(const analysis::Analysis& analysis) {
    std::vector<std::string> ids;
    for (const analysis::Finding& finding : analysis.findings)
        if (!finding.cause && finding.severity != capture::Severity::Note) ids.push_back(finding.id);
    return ids;
}

const analysis::Finding& findingOf(const analysis::Analysis& analysis, std::string_view id) {
    const auto found = std::ranges::find(analysis.findings, id, &analysis::Finding::id);
    if (found == analysis.findings.end()) throw std::out_of_range("no finding " + std::string(id));
    return *found;
}

} // namespace vkstages::test
