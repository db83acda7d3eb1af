// Moving the maps by mouse, touch and keys. `changed` is called after each move, and `point` with the road pointed at.

function panView(rightPx, downPx) {
  moveView({ x: view.x + rightPx / view.scale, y: view.y + downPx / view.scale });
}

function watchGestures(canvas, changed, point) {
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
    point(roadAt(at.x, at.y));
  });
  on("pointermove", (event, at) => {
    if (!held.has(event.pointerId)) return point(roadAt(at.x, at.y));
    const before = grip();
    held.set(event.pointerId, at);
    const now = grip();
    panView(before.x - now.x, before.y - now.y);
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
  on("keydown", event => {
    const step = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, -60], ArrowDown: [0, 60] }[event.key];
    if (!step || view.zoom === 1 || event.altKey || event.metaKey) return;
    event.preventDefault();
    panView(...step);
    point(roadAt(view.width / 2, view.height / 2));
  });
}
