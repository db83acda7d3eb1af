// The view that both maps share, and drawing them.

// Each is darker than the last, so that the order needs no colour vision.
const RAMP = ["#f7c548", "#f6a935", "#f08a28", "#e56a22", "#d34a22", "#b62d26", "#921829", "#660b28"];
// The darkest colour is for a full road, but for no fewer vehicles than the first, nor more in a lane than the second.
const FEWEST_FOR_FULL = 12, FULL_LANE = 30;

const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
for (const { x, y } of roads.flatMap(road => road.line)) {
  bounds.left = Math.min(bounds.left, x);
  bounds.right = Math.max(bounds.right, x);
  bounds.top = Math.min(bounds.top, y);
  bounds.bottom = Math.max(bounds.bottom, y);
}
const spanX = Math.max(bounds.right - bounds.left, 50), spanY = Math.max(bounds.bottom - bounds.top, 50);
const spacingM = spanX * spanY / roads.reduce((sum, road) => sum + road.lengthM, 1);

const view = { x: 0, y: 0, zoom: 1, width: 1, height: 1, scale: 1, roadPx: 1, backdropIsStale: true };
const backdrop = document.createElement("canvas");

// Takes any of x, y, zoom, width and height. The view never leaves the map.
function moveView(changes) {
  Object.assign(view, changes);
  const fit = Math.max(Math.min((0.96 * view.width - 8) / spanX, (0.96 * view.height - 16) / spanY), 1e-6);
  view.zoom = clamp(view.zoom, 1, Math.max(4 / fit, 4));
  view.scale = fit * view.zoom;
  const insetX = (bounds.right - bounds.left) / 2 / view.zoom ** 2, insetY = (bounds.bottom - bounds.top) / 2 / view.zoom ** 2;
  view.x = clamp(view.x, bounds.left + insetX, bounds.right - insetX);
  view.y = clamp(view.y, bounds.top + insetY, bounds.bottom - insetY);
  view.roadPx = clamp(0.5 * Math.sqrt(spacingM * view.scale), 0.7, 4);
  view.backdropIsStale = true;
}

// The point under (px, py) stays there.
function zoomView(factor, px = view.width / 2, py = view.height / 2) {
  const { x, y, scale } = view;
  moveView({ zoom: view.zoom * factor });
  const shift = 1 / scale - 1 / view.scale;
  moveView({ x: x + (px - view.width / 2) * shift, y: y + (py - view.height / 2) * shift });
}

// Each way of a road is drawn to the right of its direction, so that the two do not hide each other.
const screenX = point => (point.x - view.x) * view.scale + view.width / 2 + point.rightX * view.roadPx * 0.5;
const screenY = point => (point.y - view.y) * view.scale + view.height / 2 + point.rightY * view.roadPx * 0.5;

function inView({ line: [end], lengthM }) {
  const reach = lengthM * view.scale + 10;
  return Math.abs(end.x - view.x) * view.scale < view.width / 2 + reach
    && Math.abs(end.y - view.y) * view.scale < view.height / 2 + reach;
}

// Visit a road's points on the screen, back from its end for this share of its length.
function walk({ line, lengthM }, share, visit) {
  const stopM = share * lengthM;
  for (let k = 0; k < line.length; k++) {
    const point = line[k], x = screenX(point), y = screenY(point);
    if (point.backM > stopM) {
      const last = line[k - 1], over = (point.backM - stopM) / (point.backM - last.backM);
      return visit(x + (screenX(last) - x) * over, y + (screenY(last) - y) * over, k);
    }
    visit(x, y, k);
  }
}

function strokeRoads(pen, some, colour, width, share = () => 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  const visit = (x, y, k) => k ? pen.lineTo(x + 0.01, y) : pen.moveTo(x, y);
  for (const road of some) {
    pen.beginPath();
    walk(road, share(road), visit);
    pen.stroke();
  }
}

function drawBackdrop() {
  const pen = freshPen(backdrop, view.width, view.height), seen = roads.filter(inView);
  pen.lineCap = view.roadPx > 1.2 ? "round" : "butt";
  strokeRoads(pen, seen.filter(road => road.lanes < 2 && !road.avoided), "#d9dde2", view.roadPx * 1.2);
  strokeRoads(pen, seen.filter(road => road.lanes > 1 && !road.avoided), "#c6ccd3", view.roadPx * 1.5);
  pen.lineCap = "butt";
  pen.setLineDash([view.roadPx + 2, view.roadPx / 2 + 1.5]);
  strokeRoads(pen, seen.filter(road => road.avoided), "#62b0d9", view.roadPx * 0.8);
  pen.setLineDash([]);
  const lengthM = roundStep(Math.min(view.width / 4, 90) / view.scale), lengthPx = lengthM * view.scale;
  pen.clearRect(0, view.height - 20, lengthPx + 58, 20);
  pen.fillStyle = "#555";
  pen.fillRect(8, view.height - 11, lengthPx, 2);
  pen.fillText(lengthM < 1000 ? `${lengthM} m` : `${lengthM / 1000} km`, lengthPx + 13, view.height - 6);
  view.backdropIsStale = false;
}

// The largest of 1, 2, 5, 10, 20 ... that is no more than this.
function roundStep(most) {
  const unit = 10 ** Math.floor(Math.log10(most));
  return unit * ([5, 2].find(step => step * unit <= most) ?? 1);
}

function drawMap(canvas, queues, timeS, pointed) {
  if (view.backdropIsStale) drawBackdrop();
  const pen = freshPen(canvas, view.width, view.height), levels = RAMP.map(() => []);
  pen.drawImage(backdrop, 0, 0, view.width, view.height);
  if (pointed >= 0) strokeRoads(pen, [roads[pointed]], "#1c1f2355", view.roadPx * 2 + 8);
  roads.forEach((road, i) => {
    if (queues[i] < 0.5 || !inView(road)) return;
    const full = Math.max(Math.min(road.storage, FULL_LANE * road.lanes), FEWEST_FOR_FULL);
    road.share = Math.min(queues[i] / road.storage, 1);
    levels[Math.min(Math.floor(queues[i] / full * RAMP.length), RAMP.length - 1)].push(road);
  });
  const boldPx = Math.min(view.width / 200, spacingM * view.scale / 2, 3) + view.roadPx * 0.7;
  levels.forEach((some, level) => {
    const width = view.roadPx + boldPx * Math.sqrt((level + 0.3) / RAMP.length);
    strokeRoads(pen, some, RAMP[level], width, road => road.share);
  });
  for (const { road, begin_s, end_s, label } of film.incidents) {
    if (road >= 0 && begin_s <= timeS && timeS < end_s) drawIncident(pen, roads[road], label);
  }
}

function drawIncident(pen, road, label) {
  let x, y;
  walk(road, 0.5, (...point) => [x, y] = point);
  Object.assign(pen, { fillStyle: "#1c1f23", strokeStyle: "#fff", lineWidth: 3, font: "bold 12px system-ui, sans-serif" });
  pen.beginPath();
  pen.arc(x, y, 7, 0, 2 * Math.PI);
  pen.stroke();
  pen.fill();
  pen.textAlign = "center";
  pen.strokeText(label, x, y - 12);
  pen.fillText(label, x, y - 12);
  pen.fillStyle = "#fff";
  pen.fillRect(x - 4.5, y - 1.25, 9, 2.5);
}

// The road nearest to a point of the screen, or -1 if none is near.
function roadAt(px, py) {
  let found = -1, nearest = 14, lastX, lastY;
  roads.forEach((road, i) => inView(road) && walk(road, 1, (x, y, k) => {
    if (k) {
      const dx = x - lastX, dy = y - lastY;
      const along = clamp(((px - lastX) * dx + (py - lastY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const distance = Math.hypot(lastX + along * dx - px, lastY + along * dy - py);
      if (distance < nearest) [found, nearest] = [i, distance];
    }
    lastX = x;
    lastY = y;
  }));
  return found;
}
