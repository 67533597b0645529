#pragma once

#include "alignment/byte_map.hpp"
#include "alignment/check.hpp"
#include "ui/editor/code_editor.hpp"

namespace vkstages::ui {

// The alignment lab: GLSL and C++ in two editors, with their byte maps between them. The user edits
// `request`; the host has it checked, and hands each result to `show`.
class Lab {
public:
    alignment::Request request; // always with C++
    alignment::Request blank;   // the same without text: what a preset starts from
    bool checking = false;

    void replace(alignment::Request next); // as a preset or a dropped file does; it can be undone
    void show(alignment::Request checked, alignment::Report report);
    void draw();

private:
    void drawToolbar();
    void drawShaderSide();
    void drawMaps() const;
    void drawCppSide();
    void drawCorrection(const alignment::Correction& correction, float height);

    std::optional<alignment::Request> replaced_;
    std::optional<alignment::Request> checked_; // what the report is of
    alignment::Report report_;
    bool stale_ = false; // the shader has an error, so the blocks are those of an earlier text
    std::vector<alignment::ByteMap> maps_;
    std::vector<LineMark> shaderMarks_;
    std::vector<LineMark> cppMarks_;
    CodeEditor shaderEditor_;
    CodeEditor cppEditor_;
    CodeEditor correctionView_;
};

} // namespace vkstages::ui
