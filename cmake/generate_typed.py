"""Writes what lets the compiler check Vulkan's names: capture/names.hpp and capture/typed_members.hpp."""

from __future__ import annotations

from dataclasses import dataclass

from vk_registry import Call


@dataclass
class Member:
    """A member that the schema records."""

    name: str
    type: str  # its C type, or that of its elements
    kind: str  # of that type, as in schema::Kind
    shape: str  # as in schema::Shape


@dataclass
class Struct:
    """A Vulkan struct, or a call's arguments."""

    cpp_name: str
    index: int  # in the schema's types
    members: list[Member]


def names_header(calls: list[Call], type_indices: dict[str, int]) -> str:
    """`type_indices` has the aliases too."""
    own = sorted({call.canonical for call in calls})
    return (
        "#pragma once\n#include <cstdint>\n#include <string_view>\n\nnamespace vkstages::capture {\n"
        "// An alias has the value of the call that it was promoted to.\n"
        "enum class CallId : std::uint16_t {\n    Unknown,\n"
        + "".join(f"    {name},\n" for name in own)
        + "".join(f"    {call.name} = {call.canonical},\n" for call in calls if call.name != call.canonical)
        + f"}};\ninline constexpr std::size_t callIdCount = {len(own) + 1};\n\n"
        "namespace schema {\nstruct NamedIndex { std::string_view name; std::uint32_t index; };\n"
        "inline constexpr NamedIndex typeIndices[] = { // sorted by name\n"
        + "".join(f'    {{{{"{name}", {len(name)}}}, {index}}},\n' for name, index in sorted(type_indices.items()))
        + "};\n}\n}\n"
    )


def read_as(member: Member) -> str:
    element = {
        "Bool": "bool",
        "Handle": "ObjectId",
        "Struct": f"Typed<::{member.type}, Lazy>",
        "Char": "std::string_view",
        "Byte": "std::span<const std::byte>",
    }.get(member.kind, f"::{member.type}" if member.type.startswith("Vk") else member.type)
    many = member.shape == "Texts" or (member.shape in ("Inline", "Array") and member.kind not in ("Char", "Byte"))
    return f"Items<{element}>" if many else element


def typed_members(structs: list[Struct]) -> str:
    parts = []
    for struct in structs:
        members = [member for member in struct.members if member.shape != "Chain"]
        name = struct.cpp_name
        parts.append(
            f"template <class Lazy> struct Typed<{name}, Lazy> : TypedRecord<{name}, {struct.index}, Lazy> {{\n"
            f"    using Typed::TypedRecord::TypedRecord;\n"
            f'    static constexpr std::string_view memberNames = " {" ".join(m.name for m in members)} ";\n'
            + "".join(
                f'    auto {m.name}() const {{ return Typed::template member<{read_as(m)}>("{m.name}"); }}\n'
                for m in members
            )
            + "};\n"
        )
    return "#pragma once\n\nnamespace vkstages::capture {\n" + "".join(parts) + "}\n"
