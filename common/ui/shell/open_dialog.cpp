// Chooses a model or a texture. It is drawn in the window, so it works in full screen and on any desktop.
#include "base/files.hpp"
#include "base/text.hpp"
#include "ui/shell/model_import.hpp"
#include "ui/widgets/widgets.hpp"

#include <algorithm>
#include <imgui_stdlib.h>

namespace vkstages::ui {
namespace {

struct FolderListing {
    struct Entry {
        std::filesystem::path path;
        std::string name;
        std::string detail;
        bool isFolder = false;
    };

    std::filesystem::path folder;
    std::vector<Entry> entries;
    std::string problem;
    std::string typed; // the path field
};

FolderListing listFolder(const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    FolderListing listing{.folder = folder, .typed = utf8Of(folder)};
    std::error_code error;
    for (fs::directory_iterator at(folder, error), end; !error && at != end; at.increment(error)) {
        std::error_code unreadable;
        const std::string name = utf8Of(at->path().filename());
        if (name.starts_with('.')) continue;
        if (at->is_directory(unreadable))
            listing.entries.push_back({at->path(), name + "/", "folder", true});
        else if (const FileKind kind = fileKindOf(at->path()); kind != FileKind::Other)
            if (const std::uintmax_t size = at->file_size(unreadable); !unreadable)
                listing.entries.push_back(
                    {at->path(), name, (kind == FileKind::Model ? "model, " : "texture, ") + byteSize(size)});
    }
    if (error)
        listing.problem = "This folder cannot be read: " + error.message() + ".";
    else if (listing.entries.empty())
        listing.problem = "There is no model, image or folder here.";
    std::ranges::sort(listing.entries, {}, [](const FolderListing::Entry& entry) {
        return std::pair(!entry.isFolder, lowerAscii(entry.name));
    });
    return listing;
}

// As a file manager's "copy as path" gives it: perhaps in quotes.
std::filesystem::path typedPath(std::string_view typed) {
    typed = trim(typed);
    if (typed.size() > 1 && typed.front() == typed.back() && (typed.front() == '"' || typed.front() == '\''))
        typed = typed.substr(1, typed.size() - 2);
    return pathOf(typed);
}

std::optional<std::filesystem::path> drawListing(FolderListing& listing) {
    std::optional<std::filesystem::path> chosen;
    if (button("up", "↑ Up")) chosen = listing.folder.parent_path();
    ImGui::SameLine();
    ImGui::SetNextItemWidth(roomLeft());
    if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
    if (ImGui::InputText("##path", &listing.typed,
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll))
        chosen = listing.folder / typedPath(listing.typed);

    if (ImGui::BeginChild("entries", {0, -ImGui::GetFrameHeightWithSpacing()})) {
        if (!listing.problem.empty()) muted(listing.problem);
        ImGui::Dummy({0, 0});
        for (std::size_t index = 0; index < listing.entries.size(); ++index) {
            const WithId id(index);
            if (listRow("entry", listing.entries[index].name, listing.entries[index].detail, false))
                chosen = listing.entries[index].path;
        }
        if (chosen) ImGui::SetScrollY(0);
    }
    ImGui::EndChild();
    return chosen;
}

} // namespace

void drawOpenDialog(const Ui& ui) {
    static FolderListing listing;
    if (ui.modelImport == nullptr || !ui.modelImport->browsing) {
        listing.folder.clear();
        return;
    }
    ModelImport& model = *ui.modelImport;
    if (listing.folder != model.folder) listing = listFolder(model.folder);

    const ImVec2 window = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos(window * 0.5F, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize(ImMin(window, {px(640), px(460)}));
    ImGui::Begin("Open a model or a texture", &model.browsing,
                 ImGuiWindowFlags_NoCollapse | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoResize);
    const std::optional<std::filesystem::path> chosen = drawListing(listing);
    if (button("cancel", "Cancel")) model.browsing = false;
    ImGui::End();

    if (!chosen) return;
    if (std::error_code ignored; std::filesystem::is_directory(*chosen, ignored)) {
        model.folder = chosen->lexically_normal();
        if (!model.folder.has_filename()) model.folder = model.folder.parent_path();
    } else {
        model.open = chosen;
        model.browsing = false;
    }
}

} // namespace vkstages::ui
