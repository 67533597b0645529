// Each draw's funnel and time, as the device's queries counted them, and what is bound at the step.
#include "analysis/analysis.hpp"
#include "analysis/text/report.hpp"
#include "ui/image_viewer/stepping.hpp"
#include "ui/widgets/bound_state.hpp"
#include "ui/widgets/draw_picker.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {
using capture::DrawStatistics;

struct FunnelLevel {
    std::string_view label;
    std::optional<std::uint64_t> DrawStatistics::* figure;
    bool ofPixels; // pixels and geometry each have a scale of their own
    std::string_view help;
};

constexpr FunnelLevel funnelLevels[]{
    {"vertices", &DrawStatistics::vertices, false,
     "Read by input assembly: each index counts, in each instance."},
    {"primitives", &DrawStatistics::primitives, false,
     "The triangles, lines or points that those vertices make."},
    {"after clipping", &DrawStatistics::primitivesAfterClipping, false,
     "What is wholly out of sight is dropped, and what is cut may become several. Some drivers also leave "
     "culled faces out."},
    {"fragments", &DrawStatistics::fragmentInvocations, true,
     "Runs of the fragment shader. A driver may count helpers beside an edge too, and may skip what fails an "
     "early depth test."},
    {"samples passed", &DrawStatistics::samplesPassed, true,
     "Covered, not discarded, and past the depth and stencil tests. With multisampling, a fragment has "
     "several."},
};

std::string withThousands(std::uint64_t number) {
    return number < 1000 ? std::to_string(number)
                         : fmt::format("{},{:03}", withThousands(number / 1000), number % 1000);
}

std::string timeText(double milliseconds) {
    return milliseconds < 0.1 ? fmt::format("{:.1f} µs", 1000 * milliseconds)
                              : fmt::format("{:.2f} ms", milliseconds);
}

void drawFunnelLevel(const DrawStatistics& draw, const FunnelLevel& level) {
    std::uint64_t most = 1;
    for (const FunnelLevel& other : funnelLevels)
        if (other.ofPixels == level.ofPixels) most = std::max(most, (draw.*other.figure).value_or(0));
    const std::optional<std::uint64_t> count = draw.*level.figure;
    const bool rough = level.figure == &DrawStatistics::samplesPassed && !draw.samplesExact && count != 0U;

    ImGui::Dummy({roomLeft(), ImGui::GetTextLineHeight() + px(2)});
    const ImRect box{ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
    tooltip(level.help);
    if (count && !rough) {
        const float half = ImMax(box.GetWidth() / 2 * static_cast<float>(*count) / static_cast<float>(most),
                                 count == 0U ? 0 : px(1));
        ImGui::GetWindowDrawList()->AddRectFilled(
            {box.GetCenter().x - half, box.Min.y}, {box.GetCenter().x + half, box.Max.y},
            mix(palette().control, seriesColour(level.ofPixels ? 1 : 0), 0.5F), px(3));
    }
    const std::string words = !count  ? "this device has no such query"
                              : rough ? "some; this device gives no count"
                                      : withThousands(*count);
    drawCentred(box, words, count && !rough ? Font::Bold : Font::Body,
                count == 0U ? palette().error
                : count     ? palette().text
                            : palette().muted);
}

void drawFunnel(const DrawStatistics& draw) {
    const float labels = widthOf("samples passed") + px(10);
    for (const FunnelLevel& level : funnelLevels)
        field(level.label, labels, [&] { drawFunnelLevel(draw, level); });
    field("GPU time", labels, [&] {
        if (!draw.milliseconds) return muted("this queue has no timestamps");
        text(timeText(*draw.milliseconds), Font::Bold);
        tooltip(
            "Between timestamps on either side of the draw, which keep it from overlapping its neighbours.");
    });
}

void drawAllDraws(const Ui& ui, std::size_t chosen) {
    const std::vector<DrawStatistics>& draws = ui.capture().statistics;
    heading("All draws");
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(draws.size()));
    while (clipper.Step())
        for (int index = clipper.DisplayStart; index < clipper.DisplayEnd; ++index) {
            const DrawStatistics& draw = draws[static_cast<std::size_t>(index)];
            const WithId id(draw.command);

            std::string detail = draw.samplesExact && draw.samplesPassed
                                     ? withThousands(*draw.samplesPassed) + " samples  "
                                     : "";
            if (draw.milliseconds) detail += timeText(*draw.milliseconds);
            const std::string label = fmt::format(
                "{}  {}", draw.command, analysis::summaryOf(ui.capture(), ui.analysis(), draw.command));
            if (listRow("draw", fitted(label, roomLeft() - widthOf(detail) - px(32)), detail,
                        draw.command == chosen))
                ui.selectCommand(draw.command, false);
        }
}

} // namespace

void drawDrawsPanel(const Ui& ui) {
    const analysis::Draw* draw = pickDraw(ui);
    if (draw == nullptr) return;
    if (ui.stepping != nullptr) ui.stepping->wantsStatistics = true;
    if (const DrawStatistics* figures = capture::statisticsOf(ui.capture().statistics, draw->command))
        card([&] { drawFunnel(*figures); });
    else
        muted(isDraw(ui.capture().frame.commands[draw->command]) ? "It has not been measured."
                                                                 : "A dispatch has no funnel.");
    if (ui.state.step && *ui.state.step < draw->command) muted("At this step, that draw is still to come.");
    if (ui.stepping != nullptr && !ui.stepping->whyNoStatistics.empty()) muted(ui.stepping->whyNoStatistics);

    heading(ui.state.step ? fmt::format("Bound at step {}", *ui.state.step)
            : isDraw(ui.capture().frame.commands[draw->command]) ? "Bound for this draw"
                                                                 : "Bound for this dispatch");
    drawBoundState(ui, ui.state.step.value_or(draw->command));
    if (ui.capture().statistics.size() > 1) drawAllDraws(ui, draw->command);
}

} // namespace vkstages::ui
