"""A sketch as SVG, for a page or for a file. Users' text stays text."""

import re
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

from .sketch import BASELINE, HALO, Dot, Path, Shape, Sketch, Tag, Text

SIGNATURE = b'data-software="retrofem"'
_FONTS = "'Segoe UI', 'Yu Gothic UI', Meiryo, 'Noto Sans CJK JP', 'DejaVu Sans', sans-serif"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Svg(str):
    """Markup that is escaped already, and that a template sets as it is."""

    def __html__(self) -> str:
        return self


def svg(sketch: Sketch) -> Svg:
    """An element for a page. A part is a group with ``data-part``, ``data-kind`` and a title."""
    return _markup(_tree(sketch, {}))


def svg_file(sketch: Sketch) -> bytes:
    """A whole file, on white."""
    root = _tree(sketch, {"data-software": "retrofem", "xmlns": "http://www.w3.org/2000/svg"})
    root.set("height", f"{_number(sketch.height)}mm")
    root.insert(0, Element("rect", width="100%", height="100%", fill="white"))
    return f"{_markup(root)}\n".encode()


def _markup(root: Element) -> Svg:
    return Svg(_NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode")))


def _tree(sketch: Sketch, first_attributes: dict[str, str]) -> Element:
    width = _number(sketch.width)
    attributes = {
        "viewBox": f"0 0 {width} {_number(sketch.height)}",
        "width": f"{width}mm",
        "font-family": _FONTS,
        "stroke-linejoin": "round",
    }
    root = Element("svg", first_attributes | attributes)
    for tag, shapes in groupby(sketch.shapes, _tag_of):
        parent = root
        if tag:
            parent = SubElement(root, "g", {"data-part": tag.part, "data-kind": tag.kind})
            SubElement(parent, "title").text = tag.title
        parent.extend(_element(shape, sketch.height) for shape in shapes)
    return root


def _tag_of(shape: Shape) -> Tag | None:
    return None if isinstance(shape, Text) else shape.tag


def _element(shape: Shape, height: float) -> Element:
    if isinstance(shape, Text):
        return _text(shape, height)
    paint = {"fill": shape.fill or "none"}
    if shape.edge:
        paint |= {"stroke": shape.edge, "stroke-width": _number(shape.width)}
    if isinstance(shape, Dot):
        centre = {"cx": _number(shape.at.real), "cy": _number(height - shape.at.imag)}
        return Element("circle", centre | paint, r=_number(shape.radius))
    if shape.opacity < 1:
        paint["fill-opacity"] = _number(shape.opacity)
    if shape.dashes:
        paint["stroke-dasharray"] = " ".join(map(_number, shape.dashes))
    return Element("path", paint, d=_course(shape, height))


def _course(path: Path, height: float) -> str:
    closing = "Z" if path.fill else ""
    return "".join(
        "M" + " ".join(f"{at.real:.2f},{height - at.imag:.2f}" for at in ring) + closing
        for ring in path.rings
    )


def _text(text: Text, height: float) -> Element:
    x = _number(text.at.real)
    y = height - text.at.imag
    attributes = {
        "x": x,
        "y": _number(y + BASELINE * text.size),
        "text-anchor": text.anchor,
        "font-size": _number(text.size),
        "fill": text.colour,
    }
    if text.degrees:
        attributes["transform"] = f"rotate({_number(-text.degrees)} {x} {_number(y)})"
    if text.bold:
        attributes["font-weight"] = "bold"
    if text.halo:
        attributes |= {
            "stroke": "white",
            "stroke-width": _number(HALO * text.size),
            "paint-order": "stroke",
            "pointer-events": "none",  # a click goes through it, to its part
        }
    element = Element("text", attributes)
    element.text = text.text
    return element


def _number(value: float) -> str:
    return f"{round(value, 2):g}"
