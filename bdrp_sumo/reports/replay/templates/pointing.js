// Moving the maps and pointing at their roads, by mouse, touch and keys.

// How far from a jam still counts as on it. One press of an arrow is too short to carry a jam past the crosshair.
const MOUSE_PX = 0.5, FINGER_PX = 6, ROAD_PX = 14, ARROW_PX = 10;
const TAP_PX = 8;  // A pointer that moves farther is dragged.

// The point of a path that is nearest to (px, py).
function nearestOn(path, px, py) {
  return path.reduce((nearest, [endX, endY], k) => {
    const [lastX, lastY] = path[k - 1] ?? path[k], dx = endX - lastX, dy = endY - lastY;
    const along = clamp(((px - lastX) * dx + (py - lastY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    const x = lastX + along * dx, y = lastY + along * dy, gap = Math.hypot(x - px, y - py);
    return gap < nearest.gap ? { x, y, gap } : nearest;
  }, { gap: Infinity });
}

// The road of an incident, or else the darkest jam, within reach of a point of the screen.
// Or else the nearest road, or -1 if none is near.
function roadAt(side, timeS, px, py, reachPx) {
  const hit = lasting(timeS).flatMap(each => each.roads)
    .map(index => ({ index, level: RAMP.length, path: pathOf(roads[index]), width: view.roadPx * 2 + 4 }));
  let best = { index: -1, level: -1, gap: ROAD_PX };
  for (const { index, level, path, width } of [...jamsOf(queuesAt(side, timeS)), ...hit]) {
    const gap = nearestOn(path, px, py).gap - width / 2;
    if (gap <= reachPx && (level > best.level || gap <= best.gap)) best = { index, level, gap };
  }
  if (best.index >= 0) return best.index;
  roads.forEach((road, index) => {
    const gap = inView(road) ? nearestOn(pathOf(road), px, py).gap : Infinity;
    if (gap < best.gap) best = { index, gap };
  });
  return best.index;
}

// The spot of a road that is nearest to a point of the screen, in metres.
function spotOn(index, px, py) {
  const x = view.x + (px - view.width / 2) / view.scale, y = view.y + (py - view.height / 2) / view.scale;
  return { index, ...nearestOn(roads[index].line.map(point => [point.x, point.y]), x, y), rightX: 0, rightY: 0 };
}

// `changed` is called after each move.
function watchGestures(canvas, side, changed) {
  const roadUnder = (event, at) =>
    roadAt(side, player.timeS, at.x, at.y, event.pointerType === "touch" ? FINGER_PX : MOUSE_PX);
  let tap = null;  // Where a lone pointer came down, and on which road, until it is dragged.
  const held = new Map();
  const grip = () => {
    const [one, other = one] = held.values();
    return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2, gap: Math.hypot(one.x - other.x, one.y - other.y) };
  };
  const on = (type, act) => canvas.addEventListener(type, event => {
    act(event, { x: event.offsetX, y: event.offsetY });
    changed();
  }, { passive: false });

  on("pointerdown", (event, at) => {
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, at);
    tap = held.size === 1 ? { ...at, road: roadUnder(event, at) } : null;
  });
  on("pointermove", (event, at) => {
    if (!held.has(event.pointerId)) return player.hovered = roadUnder(event, at);
    if (tap && Math.hypot(at.x - tap.x, at.y - tap.y) > TAP_PX) tap = null;
    const before = grip();
    held.set(event.pointerId, at);
    const now = grip();
    if (view.zoom > 1) panView(before.x - now.x, before.y - now.y);
    if (before.gap && now.gap) zoomView(now.gap / before.gap, now.x, now.y);
  });
  on("pointerup", event => {
    if (held.delete(event.pointerId) && tap) view.chosen = tap.road < 0 ? null : spotOn(tap.road, tap.x, tap.y);
  });
  on("pointercancel", event => held.delete(event.pointerId));
  on("pointerleave", () => player.hovered = -1);
  on("touchmove", event => event.touches.length > 1 && event.preventDefault());  // Two fingers never scroll the page.
  on("dblclick", (event, at) => zoomView(2, at.x, at.y));
  on("wheel", (event, at) => {
    if (view.zoom === 1 && (event.deltaY > 0 || scrollY > 0) && !event.ctrlKey) return;  // The page scrolls instead.
    event.preventDefault();
    zoomView(Math.exp(-clamp(event.deltaY * (event.deltaMode || event.ctrlKey ? 0.02 : 0.003), -0.5, 0.5)), at.x, at.y);
  });
  for (const type of ["focus", "blur"]) canvas.addEventListener(type, changed);  // The crosshair comes and goes.
  on("keydown", event => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!way || event.altKey || event.metaKey) return;
    event.preventDefault();
    panView(...way.map(each => each * ARROW_PX));
  });
}
