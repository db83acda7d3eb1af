// The view that both maps share, and drawing them.

// Each is darker than the last, so that the order needs no colour vision.
const RAMP = ["#f7c548", "#f6a935", "#f08a28", "#e56a22", "#d34a22", "#b62d26", "#921829", "#660b28"];
// The darkest colour is for a full road, but for no fewer vehicles than the first, nor more in a lane than the second.
const FEWEST_FOR_FULL = 12, FULL_LANE = 30;
const INCIDENT = "#7a3fb8", DETOUR = "#8fd3b0";
const AIM_PX = 8;  // The radius of the crosshair that the keys aim with.
const MARGIN_PX = 20;

const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
for (const { x, y } of roads.flatMap(road => road.line)) {
  bounds.left = Math.min(bounds.left, x);
  bounds.right = Math.max(bounds.right, x);
  bounds.top = Math.min(bounds.top, y);
  bounds.bottom = Math.max(bounds.bottom, y);
}
const spanX = Math.max(bounds.right - bounds.left, 50), spanY = Math.max(bounds.bottom - bounds.top, 50);
const middle = { x: (bounds.left + bounds.right) / 2, y: (bounds.top + bounds.bottom) / 2 };
const spacingM = spanX * spanY / roads.reduce((sum, road) => sum + road.lengthM, 1);

// `chosen` is the road that was tapped or clicked, with the spot on it.
const view = { ...middle, chosen: null, zoom: 1, width: 1, height: 1, scale: 1, roadPx: 1, backdropIsStale: true };
const backdrop = document.createElement("canvas");

// Takes any of x, y, zoom, width and height. The middle of the view can reach every road, and never leaves the map.
function moveView(changes) {
  Object.assign(view, changes);
  const fit = Math.max(Math.min((0.96 * view.width - 8) / spanX, (0.96 * view.height - 16) / spanY), 1e-6);
  view.zoom = clamp(view.zoom, 1, Math.max(4 / fit, 4));
  view.scale = fit * view.zoom;
  view.x = clamp(view.x, bounds.left, bounds.right);
  view.y = clamp(view.y, bounds.top, bounds.bottom);
  view.roadPx = clamp(0.5 * Math.sqrt(spacingM * view.scale), 0.7, 4);
  view.backdropIsStale = true;
}

function panView(rightPx, downPx) {
  moveView({ x: view.x + rightPx / view.scale, y: view.y + downPx / view.scale });
}

// The point under (px, py) stays there, except that zooming out glides back to the whole map.
// A chosen spot that is in view stays in view, and is the point to zoom on if none is given.
function zoomView(factor, px, py) {
  const { zoom, width, height } = view;
  const [spot] = view.chosen ? onScreen([view.chosen]) : [[-1, -1]];
  const isSeen = spot[0] >= 0 && spot[0] <= width && spot[1] >= 0 && spot[1] <= height;
  if (px === undefined) [px, py] = isSeen ? spot : [width / 2, height / 2];
  moveView({ zoom: zoom * factor });
  const growth = view.zoom / zoom - 1;
  panView((px - width / 2) * growth, (py - height / 2) * growth);
  if (growth < 0) {
    const kept = (1 - view.zoom ** -2) / (1 - zoom ** -2);
    moveView({ x: middle.x + (view.x - middle.x) * kept, y: middle.y + (view.y - middle.y) * kept });
  }
  if (isSeen && view.zoom > 1) {
    const [[x, y]] = onScreen([view.chosen]);
    panView(x - clamp(x, MARGIN_PX, width - MARGIN_PX), y - clamp(y, MARGIN_PX, height - MARGIN_PX));
  }
}

// Each way of a road is drawn to the right of its direction, so that the two do not hide each other.
const screenX = point => (point.x - view.x) * view.scale + view.width / 2 + point.rightX * view.roadPx * 0.5;
const screenY = point => (point.y - view.y) * view.scale + view.height / 2 + point.rightY * view.roadPx * 0.5;

function inView({ line: [end], lengthM }) {
  const reach = lengthM * view.scale + 10;
  return Math.abs(end.x - view.x) * view.scale < view.width / 2 + reach
    && Math.abs(end.y - view.y) * view.scale < view.height / 2 + reach;
}

const onScreen = points => points.map(point => [screenX(point), screenY(point)]);

// A road's path on the screen, back from its end for this share of its length.
function pathOf({ line, lengthM }, share = 1) {
  const stopM = share * lengthM, beyond = line.findIndex(point => point.backM > stopM);
  if (beyond < 0) return onScreen(line);
  const path = onScreen(line.slice(0, beyond + 1));
  const [[lastX, lastY], [x, y]] = path.slice(-2);
  const over = (line[beyond].backM - stopM) / (line[beyond].backM - line[beyond - 1].backM);
  path[beyond] = [x + (lastX - x) * over, y + (lastY - y) * over];
  return path;
}

// Paths that are stroked together are no darker where they overlap.
function strokeAll(pen, paths, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.beginPath();
  for (const path of paths) {
    pen.moveTo(path[0][0] + 0.01, path[0][1]);  // A path of no length would leave no dot.
    for (const [x, y] of path) pen.lineTo(x, y);
  }
  pen.stroke();
}

const stroke = (pen, path, colour, width) => strokeAll(pen, [path], colour, width);

function strokeRing(pen, [x, y], radius, colour) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: 2 });
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.stroke();
}

function drawBackdrop() {
  const pen = freshPen(backdrop, view.width, view.height), seen = roads.filter(inView);
  const draw = (some, colour, width) => some.forEach(road => stroke(pen, onScreen(road.course), colour, width));
  pen.lineCap = view.roadPx > 1.2 ? "round" : "butt";
  draw(seen.filter(road => road.lanes < 2 && !road.avoided), "#d9dde2", view.roadPx * 1.2);
  draw(seen.filter(road => road.lanes > 1 && !road.avoided), "#c6ccd3", view.roadPx * 1.5);
  pen.lineCap = "butt";
  pen.setLineDash([view.roadPx + 2, view.roadPx / 2 + 1.5]);
  draw(seen.filter(road => road.avoided), "#62b0d9", view.roadPx * 0.8);
  pen.setLineDash([]);
  const lengthM = roundStep(Math.min(view.width / 4, 90) / view.scale), lengthPx = lengthM * view.scale;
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

// The queues in view, in the order in which they are drawn: the darkest last. Pointing goes by the same list.
function jamsOf(queues) {
  const boldPx = Math.min(view.width / 200, spacingM * view.scale / 2, 3) + view.roadPx * 0.7;
  const jams = [];
  roads.forEach((road, index) => {
    if (queues[index] < 0.5 || !inView(road)) return;
    const full = Math.max(Math.min(road.storage, FULL_LANE * road.lanes), FEWEST_FOR_FULL);
    const level = Math.min(Math.floor(queues[index] / full * RAMP.length), RAMP.length - 1);
    const width = view.roadPx + boldPx * Math.sqrt((level + 0.3) / RAMP.length);
    jams.push({ index, level, width, path: pathOf(road, queues[index] / road.storage) });
  });
  return jams.sort((one, other) => one.level - other.level);
}

// The queues come last, so that nothing covers them.
function drawMap(canvas, queues, timeS, pointed, detours = []) {
  if (view.backdropIsStale) drawBackdrop();
  const pen = freshPen(canvas, view.width, view.height);
  pen.drawImage(backdrop, 0, 0, view.width, view.height);
  if (film.incidents.some(each => each.begin_s <= timeS)) {
    for (const index of detours) stroke(pen, onScreen(roads[index].course), DETOUR, view.roadPx * 1.5 + 1);
  }
  for (const incident of film.incidents.filter(each => each.roads.length)) {
    drawIncident(pen, incident.roads.map(index => roads[index]), lasting(timeS).includes(incident));
  }
  if (pointed >= 0) stroke(pen, pathOf(roads[pointed]), "#1c1f2355", view.roadPx * 2 + 8);
  for (const { path, level, width } of jamsOf(queues)) stroke(pen, path, RAMP[level], width);
  if (isAiming(canvas)) drawCrosshair(pen);
}

// Its longest road is ringed throughout. While it lasts, the ring is filled and all its roads are tinted.
function drawIncident(pen, hit, lasts) {
  if (lasts) strokeAll(pen, hit.map(road => pathOf(road)), `${INCIDENT}60`, view.roadPx * 2 + 4);
  const longest = hit.reduce((one, other) => other.lengthM > one.lengthM ? other : one);
  strokeRing(pen, pathOf(longest, 0.5).at(-1), 12, lasts ? INCIDENT : `${INCIDENT}70`);
  pen.fillStyle = `${INCIDENT}30`;
  if (lasts) pen.fill();
}

// Only the Tab key leaves the focus on a map.
const isAiming = canvas => canvas.matches(":focus-visible");

function drawCrosshair(pen) {
  const x = view.width / 2, y = view.height / 2;
  strokeRing(pen, [x, y], AIM_PX + 1, "#1c1f23");
  for (const [right, down] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
    stroke(pen, [AIM_PX + 1, AIM_PX + 10].map(out => [x + right * out, y + down * out]), "#1c1f23", 2);
  }
}
