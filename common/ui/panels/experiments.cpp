// What is broken on purpose: its effect, the calls before and after, what is said of it, and the cure.
#include "analysis/analysis.hpp"
#include "base/text.hpp"
#include "ui/experiments/experiments_state.hpp"
#include "ui/widgets/vulkan_widgets.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace vkstages::ui {
namespace {
using analysis::Finding;
using capture::Value;

void drawBeforeOrAfter(std::string_view label, std::string_view code, ImU32 colour) {
    field(label, widthOf("before") + px(8), [&] { paragraph(code, Font::Mono, colour); });
}

std::string changedValueText(const Ui& ui, const Value& value) {
    if (value.id() != ObjectId::None) return ui.capture().nameOf(value.id());
    return value.type() != nullptr && value.fields().empty() ? shortName(value) : toText(value);
}

void drawChange(const Ui& ui, const capture::Change& change, bool withCall) {
    const Edit& edit = change.edit;
    if (withCall) paragraph(edit.call, Font::Mono, palette().constant);
    if (!edit.path.empty()) {
        // The call's name has said which create info it is.
        const bool inInfo = edit.path.starts_with("pCreateInfo");
        paragraph(edit.path.substr(inInfo ? edit.path.find('.') + 1 : 0), Font::Mono);
    }
    const bool whole = !change.before.fields().empty() || !change.before.items().empty();
    if (!whole) {
        drawBeforeOrAfter("before", changedValueText(ui, change.before), palette().good);
    } else if (fold("before", "before", false, Font::Body)) {
        ImGui::Indent();
        valueTree(ui, change.before);
        ImGui::Unindent();
    }
    drawBeforeOrAfter("after", edit.to.empty() ? "left out" : changedValueText(ui, change.after),
                      palette().error);
}

// Returns whether any of them has changed a call.
bool drawChangesOf(const Ui& ui, std::span<const Edit> edits) {
    std::string_view lastCall;
    std::size_t index = 0;
    for (const capture::Change& change : ui.experiments->changes) {
        if (std::ranges::count(edits, change.edit) == 0) continue;
        const WithId id(index++);
        drawChange(ui, change, change.edit.call != lastCall);
        lastCall = change.edit.call;
    }
    return index != 0;
}

void drawActiveMistake(const Ui& ui, const Mistake& mistake) {
    paragraph(mistake.title, Font::Bold, palette().warning);
    paragraph(mistake.symptom);
    muted(mistake.cause);
    if (!mistake.code.before.empty()) {
        drawBeforeOrAfter("before", mistake.code.before, palette().good);
        drawBeforeOrAfter("after", mistake.code.after, palette().error);
    }
    drawChangesOf(ui, mistake.edits);
    field("cure", widthOf("before") + px(8), [&] { paragraph(mistake.cure, Font::Body, palette().good); });
}

// Returns whether it is to be undone.
bool drawOwnEdit(const Ui& ui, const OwnEdit& own) {
    paragraph(own.label, Font::Bold, palette().warning);
    sameLineIfFits(widthOf("undo"));
    const bool undo = clickableText("undo", Font::Body, palette().link);
    if (!drawChangesOf(ui, std::span(&own.edit, 1)) && !ui.experiments->breakage.suspended)
        muted("The stage no longer makes the call that this was meant for.");
    return undo;
}

void drawCorrectPicture(const Ui& ui) {
    Experiments& experiments = *ui.experiments;
    const float density = ImGui::GetIO().DisplayFramebufferScale.x;
    experiments.correctPictureWidth = px(130) * density;
    if (experiments.correctPicture != ImTextureID{}) {
        ImGui::Image(experiments.correctPicture, experiments.correctPictureSize / density);
        ImGui::SameLine();
    }
    ImGui::BeginGroup();
    paragraph("The correct picture", Font::Bold);
    if (button("compare", "Show it full size (C)", experiments.breakage.suspended)) compareWithCorrect(ui);
    if (button("undo", experiments.quiz ? "End the quiz (U)" : "Undo everything (U)")) undoExperiments(ui);
    const std::vector<Finding>& findings = ui.analysis().findings;
    if (ui.capture().validated && !experiments.breakage.suspended && !findingsAreHidden(ui)) {
        const auto messages = static_cast<std::uint64_t>(
            std::ranges::count(findings, Finding::Source::Validation, &Finding::source));
        const bool explained = !experiments.quiz && !experiments.breakage.mistakes.empty();
        muted(messages == 0 ? (explained ? "Validation is silent: see why below." : "Validation is silent.")
                            : "Validation: " + counted(messages, "message") + ", below.");
    }
    const auto stopped = static_cast<std::uint64_t>(std::ranges::count_if(
        ui.capture().frame.commands, [](const capture::Command& command) { return !command.ran(); }));
    if (stopped != 0)
        paragraph(counted(stopped, "call") + " stopped before the driver.", Font::Body, palette().error);
    ImGui::EndGroup();
}

// Returns how many there are.
std::size_t drawVerdictsOf(const Ui& ui, Finding::Source source) {
    std::size_t shown = 0;
    for (const Finding& finding : ui.analysis().findings) {
        const bool ours = finding.source == Finding::Source::Analysis;
        if (finding.source != source || (ours && finding.cause)) continue;
        const WithId id(shown++);
        if (clickableText(ours ? finding.title : finding.id, ours ? Font::Bold : Font::Mono,
                          colourOf(finding.severity)))
            ui.showPanel("findings");
        paragraph(finding.message);
        if (finding.command) commandLink(ui, *finding.command, finding.inSetup);
    }
    return shown;
}

void drawVerdicts(const Ui& ui) {
    heading("What the analysis finds");
    if (drawVerdictsOf(ui, Finding::Source::Analysis) == 0) muted("Nothing that the calls can show.");
    heading("What the validation layer says");
    if (!ui.view.whyNoValidation.empty()) {
        muted(ui.view.whyNoValidation);
    } else if (drawVerdictsOf(ui, Finding::Source::Validation) == 0) {
        paragraph("It is silent.");
        for (const std::string& id : ui.experiments->breakage.mistakes)
            if (const Mistake* mistake = ui.experiments->find(id))
                muted(mistake->whySilent.empty() && mistake->kind == Mistake::Kind::Legal
                          ? "No rule of Vulkan is broken: it does what it was told."
                          : mistake->whySilent);
    }
}

void drawHints(Quiz& quiz, const Mistake& hidden) {
    for (std::size_t index = 0; index < quiz.hintsShown; ++index)
        paragraph(fmt::format("{}. {}", index + 1, hidden.hints[index]));
    if (quiz.hintsShown < hidden.hints.size()) {
        if (button("hint", fmt::format("Hint {} of {}", quiz.hintsShown + 1, hidden.hints.size())))
            ++quiz.hintsShown;
    } else if (!quiz.findingsShown && button("findings", "Show the findings")) {
        quiz.findingsShown = true;
    }
}

void drawQuiz(const Ui& ui, const Mistake& hidden) {
    Experiments& experiments = *ui.experiments;
    Quiz& quiz = *experiments.quiz;
    card(
        [&] {
            paragraph("Quiz", Font::Bold, palette().warning);
            paragraph("One mistake is on. Hunt for it with the inspector, then name it below.");
            drawHints(quiz, hidden);
        },
        false, palette().warning);
    if (quiz.findingsShown && !experiments.breakage.suspended) drawVerdicts(ui);

    heading("Which is it?");
    std::optional<std::string> verdict;
    for (std::size_t index = 0; index < experiments.offered.size(); ++index) {
        const Mistake& guess = *experiments.offered[index].mistake;
        const WithId id(index);
        if (std::ranges::count(quiz.wrongGuesses, guess.id) != 0) {
            muted("✗ " + guess.title);
        } else if (listRow("guess", guess.title, {}, false)) {
            if (guess.id == hidden.id)
                verdict = fmt::format("Right, with {} and {}.", counted(quiz.hintsShown, "hint"),
                                      counted(quiz.wrongGuesses.size(), "wrong answer"));
            else
                quiz.wrongGuesses.push_back(guess.id);
        }
    }
    if (button("reveal", "Tell me")) verdict = "It was: " + hidden.title + ".";
    if (!verdict) return;
    ui.requests.notices.push_back({capture::Severity::Note, *verdict});
    experiments.quiz.reset();
    experiments.breakage.suspended = false;
}

void drawNothingBroken(const Ui& ui) {
    muted("Nothing is broken. Switch a mistake on, or make one of your own: look for \"edit\" and "
          "\"switch off\" under Calls, Barriers and Resources.");
    if (!ui.experiments->whyNoEdits.empty())
        card([&] { paragraph(ui.experiments->whyNoEdits); }, false, palette().warning);
    drawMistakeList(ui);
}

} // namespace

void drawExperiments(const Ui& ui) {
    if (ui.experiments == nullptr) {
        muted("Only a running stage can be broken.");
        return;
    }
    Breakage& breakage = ui.experiments->breakage;
    if (!breakage.any()) {
        drawNothingBroken(ui);
        return;
    }
    drawCorrectPicture(ui);
    if (ui.experiments->quiz) {
        if (const Mistake* hidden = ui.experiments->find(breakage.mistakes.front())) drawQuiz(ui, *hidden);
        return;
    }
    std::size_t index = 0;
    for (const std::string& id : breakage.mistakes)
        if (const Mistake* mistake = ui.experiments->find(id)) {
            const WithId own(index++);
            card([&] { drawActiveMistake(ui, *mistake); }, false, palette().warning);
        }
    std::erase_if(breakage.edits, [&](const OwnEdit& edit) {
        const WithId own(index++);
        bool undo = false;
        card([&] { undo = drawOwnEdit(ui, edit); }, false, palette().warning);
        return undo;
    });
    if (!breakage.suspended) drawVerdicts(ui);
}

} // namespace vkstages::ui
