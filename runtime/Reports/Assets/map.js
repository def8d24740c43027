// The robot in the view from above, whose terrain and footholds come drawn.
/* global byId, data, pathOf, postureAt, skeleton, tracks, views */
"use strict";
{
  const { origin, scale } = data.map, svg = byId("map");
  /** @type {(points: Vector[]) => string} */
  const line = points => `M${points.map(([x, y]) => [origin[0] + scale * x, origin[1] - scale * y]).join("L")}`;
  /** @type {(className: string) => Element} */
  const addPath = className => {
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    path.setAttribute("class", className);
    return path;
  };

  if (data.run && pathOf(data.run).length) addPath("run-path").setAttribute("d", line(pathOf(data.run)));
  for (const track of tracks) {
    const path = addPath(track === data.run ? "outline" : "planned");
    views.push(time => {
      const posture = postureAt(track, time);
      path.setAttribute("d", posture ? skeleton(posture).map(line).join("") : "");
    });
  }
}
