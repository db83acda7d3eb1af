// Moving the maps and pointing at their roads, by mouse, touch and keys.

// How far from a jam still counts as on it. One press of an arrow is too short to carry a jam past the crosshair.
const MOUSE_PX = 0.5, FINGER_PX = 6, ROAD_PX = 14, ARROW_PX = 10;

function distanceTo(path, px, py) {
  return path.reduce((nearest, [x, y], k) => {
    const [lastX, lastY] = path[k - 1] ?? path[k], dx = x - lastX, dy = y - lastY;
    const along = clamp(((px - lastX) * dx + (py - lastY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return Math.min(nearest, Math.hypot(lastX + along * dx - px, lastY + along * dy - py));
  }, Infinity);
}

// The darkest jam within reach of a point of the screen. Or else the nearest road, or -1 if none is near.
function roadAt(queues, px, py, reachPx) {
  let best = { index: -1, level: -1, gap: ROAD_PX };
  for (const { index, level, path, width } of jamsOf(queues)) {
    const gap = Math.max(distanceTo(path, px, py) - width / 2, 0);
    if (gap <= reachPx && (level > best.level || gap <= best.gap)) best = { index, level, gap };
  }
  if (best.index >= 0) return best.index;
  roads.forEach((road, index) => {
    const gap = inView(road) ? distanceTo(pathOf(road), px, py) : Infinity;
    if (gap < best.gap) best = { index, gap };
  });
  return best.index;
}

// `queues` gives those that this map now shows. `changed` is called after each move, and `point` with a road.
function watchGestures(canvas, queues, changed, point) {
  const pointAt = (event, at) => point(roadAt(queues(), at.x, at.y, event.pointerType === "touch" ? FINGER_PX : MOUSE_PX));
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
    pointAt(event, at);
  });
  on("pointermove", (event, at) => {
    if (!held.has(event.pointerId)) return pointAt(event, at);
    const before = grip();
    held.set(event.pointerId, at);
    const now = grip();
    if (view.zoom > 1) panView(before.x - now.x, before.y - now.y);
    if (before.gap && now.gap) zoomView(now.gap / before.gap, now.x, now.y);
  });
  on("pointerup", event => held.delete(event.pointerId));
  on("pointercancel", event => held.delete(event.pointerId));
  on("pointerleave", event => event.pointerType === "mouse" && point(-1));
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
